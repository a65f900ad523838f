"""TCP ports that no other test takes, even one in another process."""

import random
import socket

# Below the range from which the kernel numbers outgoing connections.
PORTS = range(15000, 32000)

_claims = []


def free_port():
    """A loopback port that stays ours until this process ends, so that a server can restart on it."""
    for port in random.SystemRandom().sample(PORTS, 1000):
        # An abstract socket's name is a lock that the kernel releases with the process.
        claim = socket.socket(socket.AF_UNIX)
        try:
            claim.bind(f"\0multidrop-test-port-{port}")
            with socket.socket() as probe:
                probe.bind(("127.0.0.1", port))
        except OSError:
            claim.close()
            continue
        _claims.append(claim)
        return port
    raise RuntimeError("no free port on loopback")


def is_listening(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0
