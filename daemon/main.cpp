#include <csignal>

#include "subcommand.hpp"

namespace multidrop {

Subcommand check_command();
Subcommand demo_command();
Subcommand run_command();
Subcommand simulate_command();

}  // namespace multidrop

int main(int argc, char** argv) {
    using namespace multidrop;
    // A peer that has gone is an error to handle where it happens.
    std::signal(SIGPIPE, SIG_IGN);
    return dispatch(argc, argv,
                    {
                        run_command(),
                        check_command(),
                        demo_command(),
                        simulate_command(),
                    });
}
