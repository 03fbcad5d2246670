# shellcheck shell=bash
# The .deb declares what it needs, and holds a command that anyone can run.
# shellcheck source=tests/package/common.sh
source "$(dirname "$0")/common.sh"

for program in dpkg-shlibdeps file; do
  command -v "$program" >/dev/null || skip "$program is missing"
done
# The packer's own umask must not reach the package.
umask 077
"$CPACK" --config "$BUILD/CPackConfig.cmake" -C "$CONFIG" -B "$PWD" \
  -D CPACK_DEBIAN_COMPRESSION_TYPE=gzip

depends=$(dpkg-deb --field serenade_*.deb Depends)
for package in openmpi-bin libopenmpi libboost-mpi libspdlog libfmt libabsl libxxhash libstdc++; do
  expect_in "$depends" "$package"
done
expect_in "$(dpkg-deb --field serenade_*.deb Recommends)" gnuplot

contents=$(dpkg-deb --contents serenade_*.deb)
expect_in "$contents" ./usr/share/man/man1/serenade.1
expect_in "$contents" /cmake/serenade/serenade-config.cmake
expect_equal "$(grep -vE '^([d-]rwxr-xr-x|-rw-r--r--) root/root ' <<<"$contents")" ""
dpkg-deb --extract serenade_*.deb files
expect_in "$(files/usr/bin/serenade run --ports 4 --slots 50 --json)" '"complete": true'
