#pragma once

#include <map>
#include <optional>
#include <string>
#include <tl/expected.hpp>

#include "net/session.hpp"

/// HTTP messages to and from bytes. Beast does the work; it is slow to compile, and so stays behind this.
namespace multidrop::web {

inline constexpr std::size_t max_request_bytes = 16 * 1024;

enum class Status {
    ok = 200,
    bad_request = 400,
    not_found = 404,
    method_not_allowed = 405,
    payload_too_large = 413,
    header_too_large = 431,
    server_error = 500,
};

struct Request {
    std::string path;
    std::multimap<std::string, std::string> query;  ///< Decoded.
    bool head_only = false;
    bool keep_alive = false;
    unsigned version = 11;
    std::size_t size = 0;  ///< Of the input that it took.
};

struct Response {
    Status status = Status::ok;
    std::string_view content_type;
    net::Body body;
};

/// The GET or HEAD request that `input` starts with, nothing if more must come, or why it is refused.
tl::expected<std::optional<Request>, Status> parse_request(std::string_view input);

/// The status line and the headers.
std::string head_of(const Response& response, const Request& request);

Response plain_text(Status status, std::string text);

/// Says in words what was wrong.
Response error_response(Status status);

}  // namespace multidrop::web
