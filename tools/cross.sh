# shellcheck shell=bash
# Cross-building, in a Debian root that holds the other architecture's compiler and libraries.

# cross_run arm64|armhf COMMAND...: runs a command on this checkout there, with $TRIPLET and $QEMU set.
cross_run() {
    local architecture=$1 triplet qemu packages root
    shift
    case $architecture in
        arm64) triplet=aarch64-linux-gnu qemu=qemu-aarch64 ;;
        armhf) triplet=arm-linux-gnueabihf qemu=qemu-arm ;;
        *) echo "$architecture is neither arm64 nor armhf" >&2 && return 2 ;;
    esac
    # Libraries come for the target, except those that are only headers and serve every architecture.
    packages=$(sed -E "/^(libcli11|libexpected|nlohmann-json3)-dev$/! s/-dev$|^pkg-config$/&:$architecture/" \
        tools/packages/{build,unit,package} | paste -sd,)
    root=$(as_root tools/debian_root.sh make "$architecture" \
        --architectures="$(dpkg --print-architecture),$architecture" \
        --include="$packages,crossbuild-essential-$architecture,qemu-user")
    as_root env ${JOBS:+"JOBS=$JOBS"} tools/debian_root.sh run "$root" . \
        env TRIPLET=$triplet QEMU=$qemu "$@"
}
