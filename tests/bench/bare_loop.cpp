// The least that a master can do: read 12 registers from each device in turn, until it is stopped.
#include <modbus.h>
#include <sys/prctl.h>

#include <array>
#include <cerrno>
#include <chrono>
#include <cstdio>
#include <string>
#include <thread>

int main(int argc, char** argv) {
    if (argc != 5) {
        std::fputs("usage: bench_bare_loop PORT BAUD DEVICES SILENCE_MICROSECONDS\n", stderr);
        return 2;
    }
    const int devices = std::stoi(argv[3]);
    const std::chrono::microseconds silence(std::stoi(argv[4]));
    modbus_t* bus = modbus_new_rtu(argv[1], std::stoi(argv[2]), 'N', 8, 1);
    if (bus == nullptr || modbus_connect(bus) != 0) {
        std::perror(argv[1]);
        return 1;
    }
    prctl(PR_SET_TIMERSLACK, 1);
    std::array<std::uint16_t, 12> registers{};
    for (int address = 1;; address = address % devices + 1) {
        modbus_set_slave(bus, address);
        if (modbus_read_registers(bus, 0, registers.size(), registers.data()) < 0) {
            if (errno != ETIMEDOUT && errno < MODBUS_ENOBASE) return 1;
            modbus_flush(bus);
        }
        std::this_thread::sleep_for(silence);
    }
}
