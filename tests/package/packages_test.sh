# shellcheck shell=bash
# install_packages, on a machine of stand-ins: no real apt or sudo is in reach.
# shellcheck source=tests/package/common.sh
source "$(dirname "$0")/common.sh"
# shellcheck source=launch/lib/packages.sh
source "$SOURCE/launch/lib/packages.sh"

mkdir bin
ln -s "$(command -v cat)" "$(command -v env)" "$(command -v grep)" bin

# stand_in NAME: makes the script on standard input a program that also logs its calls.
stand_in() {
  { echo "#!$BASH" && echo "echo \"$1 \$*\" >>'$scratch/calls'" && cat; } >"bin/$1"
  chmod +x "bin/$1"
}

# Prints what install_packages says and its exit code, and leaves the programs' calls in `calls`.
try_install() {
  : >calls
  local code=0
  { CXX=g++ PATH=$scratch/bin install_packages "$@" >calls.out || code=$?; } 2>&1
  echo "exit $code$(cat calls.out)"
}

stand_in id <<<'echo 0'
stand_in apt-get <<<'echo chatter'
stand_in apt-cache <<<'echo "  Candidate: 1.0"'
stand_in dpkg-query <<'SCRIPT'
case ${!#} in
  libfmt-dev) printf 'config-files ' ;;
  cmake | gnuplot-nox | libgtest-dev) exit 1 ;;
  *) printf 'installed ' ;;
esac
SCRIPT

# Only what is missing of the groups asked for, with nothing on standard output.
expect_equal "$(try_install build)" $'Installing with apt: cmake libfmt-dev\nchatter\nchatter\nexit 0'
expect_in "$(tail -1 calls)" "--no-install-recommends --no-remove cmake libfmt-dev"
expect_equal "$(try_install lint)" "exit 0"
expect_not_in "$(cat calls)" apt-get
expect_in "$(try_install tests)" $'no package group \'tests\'.\nexit 2'

# A program from elsewhere will do.
stand_in gnuplot </dev/null
expect_equal "$(try_install plots)" "exit 0"

stand_in id <<<'echo 1000'
expect_in "$(try_install test)" $'run as root: apt-get install libgtest-dev\nexit 1'
stand_in sudo <<<'"$@"'
expect_in "$(try_install test)" "exit 0"
expect_equal "$(grep -c '^sudo .* apt-get ' calls)" 2

stand_in apt-cache <<<'echo "  Candidate: (none)"'
expect_in "$(try_install test)" $'could not install: libgtest-dev\nexit 1'
expect_not_in "$(cat calls)" " install "
stand_in apt-cache </dev/null
stand_in apt-get <<<'exit 100'
expect_in "$(try_install test)" $'could not install: libgtest-dev\nexit 1'

# Without apt, the programs and the compiler's headers decide.
rm bin/apt-get
stand_in g++ <<<'! grep -q lemon'
stand_in git </dev/null
expect_in "$(try_install test)" $'Debian names: liblemon-dev graphviz iproute2 mount\n'
expect_in "$(try_install test)" "exit 1"
