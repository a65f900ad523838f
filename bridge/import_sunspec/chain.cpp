#include "import_sunspec/chain.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <stdexcept>

namespace multidrop::sunspec {
namespace {

constexpr int end_of_chain = 0xFFFF;
constexpr int end_of_addresses = 0x10000;

class ChainReader {
public:
    ChainReader(const Reader& read, std::uint16_t marker) : read_(read), chain_{.marker = marker} {}

    Chain run() {
        for (int address = chain_.marker + 2; add_model(address);)
            address += header_registers + chain_.models.back().length;
        for (Model& model : chain_.models) read_fields(model);
        if (met_length_limit_) chain_.max_read = longest_read_;
        return std::move(chain_);
    }

private:
    /// Nothing if the device refuses.
    std::optional<Bytes> registers(int address, int count) {
        const Answer& answer =
            read_({Table::holding, static_cast<std::uint16_t>(address), static_cast<std::uint16_t>(count)});
        if (answer.kind == Answer::Kind::failed) {
            throw std::runtime_error(
                fmt::format("the device stopped answering at register {}; nothing was written", address));
        }
        if (answer.kind != Answer::Kind::data) return std::nullopt;
        longest_read_ = std::max(longest_read_, count);
        return answer.data;
    }

    bool stop(int address, std::string_view why) {
        chain_.warnings.push_back(fmt::format(
            "the chain of models is broken at register {}: {}; any later model is missing", address, why));
        return false;
    }

    /// False at the end of the chain.
    bool add_model(int address) {
        if (address >= end_of_addresses) return stop(address - 1, "there are no more addresses");
        auto header = address + 1 < end_of_addresses ? registers(address, header_registers) : std::nullopt;
        // Some devices have no length after the end mark.
        if (!header) header = registers(address, 1);
        if (!header) return stop(address, "the device refuses to read it");
        const int id = word_at(*header, 0);
        if (id == end_of_chain) return false;
        if (id == 0) return stop(address, "it holds 0 in place of a model or the end mark");
        if (header->size() == 2) return stop(address, fmt::format("model {} has no length", id));
        const int length = word_at(*header, 2);
        if (address + header_registers + length > end_of_addresses)
            return stop(address, fmt::format("model {} would run past the last address", id));
        if (chain_.models.size() == most_models)
            return stop(address, fmt::format("it has not ended after the limit of {} models", most_models));
        chain_.models.push_back({id, address, length, layout_of(id, length)});
        return true;
    }

    static int span_of(std::span<const Field> fields) {
        return fields.back().offset + fields.back().size - fields.front().offset;
    }

    /// Reads start and end with a field, since some devices refuse half a value.
    bool read_together(Model& model, std::span<const Field> fields) {
        const auto data = registers(model.address + fields.front().offset, span_of(fields));
        if (!data) return false;
        for (const Field& field : fields) {
            const auto start = data->begin() + 2 * (field.offset - fields.front().offset);
            model.data[field.name] = Bytes(start, start + 2 * field.size);
        }
        return true;
    }

    /// Reads as many of the first fields as the device gives at once, and returns how many those are.
    std::size_t read_most(Model& model, std::span<const Field> fields) {
        if (read_together(model, fields)) return fields.size();
        std::size_t given = 0;
        std::size_t refused = fields.size();
        while (refused - given > 1) {
            const std::size_t middle = (given + refused) / 2;
            (read_together(model, fields.first(middle)) ? given : refused) = middle;
        }
        // If it gives the rest of that read by itself, and has never given so much, the length was the cause.
        if (given > 0 && span_of(fields.first(refused)) > longest_read_) {
            const int rest = fields.front().offset + span_of(fields.first(given));
            const int count = span_of(fields.first(refused)) - span_of(fields.first(given));
            if (registers(model.address + rest, count)) met_length_limit_ = true;
        }
        return given;
    }

    void read_fields(Model& model) {
        if (!model.layout) return;
        if (model.length != model.layout->length) {
            chain_.warnings.push_back(
                fmt::format("model {} at register {} has the length {}, and should have {}; compare its "
                            "values with the display",
                            model.id, model.address, model.length, model.layout->length));
        }
        std::span<const Field> left = model.layout->fields;
        while (!left.empty() && left.back().offset + left.back().size > header_registers + model.length)
            left = left.first(left.size() - 1);
        const std::span<const Field> wanted = left;
        while (!left.empty()) {
            std::size_t count = 1;
            while (count < left.size() && span_of(left.first(count + 1)) <= most_in_a_read(Table::holding))
                ++count;
            left = left.subspan(std::max<std::size_t>(read_most(model, left.first(count)), 1));
        }
        note_refused(model, wanted);
    }

    void note_refused(const Model& model, std::span<const Field> wanted) {
        std::string names;
        for (const Field& field : wanted) {
            if (!model.data.contains(field.name)) names += (names.empty() ? "" : ", ") + field.name;
        }
        if (names.empty() || model.data.empty()) return;
        chain_.warnings.push_back(
            fmt::format("of model {} at register {}, the device refuses to read {}; the points that need "
                        "them are left out",
                        model.id, model.address, names));
    }

    const Reader& read_;
    Chain chain_;
    int longest_read_ = 0;
    bool met_length_limit_ = false;
};

}  // namespace

Chain read_chain(const Reader& read, std::uint16_t marker) {
    return ChainReader(read, marker).run();
}

}  // namespace multidrop::sunspec
