#include "support/hosts.hpp"

#include <sys/stat.h>

#include <algorithm>
#include <csignal>

namespace serenade::testing {
namespace {

namespace fs = std::filesystem;

constexpr const char* kNewHost = "unshare --net --uts --mount sh -c";

std::string address_of(int host, Hosts::Network network) {
  return "10.77." + std::to_string(network) + "." + std::to_string(host + 1);
}

std::string cable_of(int host, Hosts::Network network) {
  return "cable" + std::to_string(network) + std::to_string(host);
}

fs::path network_namespace_of(const std::string& pid) {
  std::error_code gone;
  return fs::read_symlink("/proc/" + pid + "/ns/net", gone);
}

}  // namespace

bool Hosts::are_possible() {
  return execute(words(kNewHost) +
                 Arguments{"ip link add switch type bridge && ip link add cable type veth"})
             .code == 0;
}

Hosts::Hosts(const std::string& private_folder) {
  for (int host = 0; host < kCount; ++host) {
    const std::string script =
        "set -e; hostname host" + std::to_string(host) + "; ip link set lo up; " +
        (host == 0 ? "" : "mount -t tmpfs none \"$0\"; ") + "echo ready >&2; exec sleep 900";
    keepers_.emplace_back(words(kNewHost) + Arguments{script, private_folder}, "/");
    keepers_.back().wait_for_log("ready");
    keeper_ids_.push_back(std::to_string(keepers_.back().family().at(0)));
  }
  connect(kControl);
  connect(kData);
  write_agent();
}

Hosts::~Hosts() {
  for (const pid_t pid : processes()) {
    kill(pid, SIGKILL);
  }
}

void Hosts::connect(Network network) const {
  const std::string name = "net" + std::to_string(network);
  const auto bring_up = [&](int host) {
    shell(host, "ip address add " + address_of(host, network) + "/24 dev " + name +
                    " && ip link set " + name + " up");
  };
  shell(0, "ip link add " + name + " type bridge");
  bring_up(0);
  for (int host = 1; host < kCount; ++host) {
    const std::string cable = cable_of(host, network);
    std::ostringstream command;
    command << "ip link add " << cable << " type veth peer name " << name << " netns "
            << keeper_ids_[host] << " && ip link set " << cable << " master " << name << " up";
    shell(0, command.str());
    bring_up(host);
  }
}

/// It stands in for ssh.
void Hosts::write_agent() const {
  std::string script = "#!/bin/sh\ncase $1 in\n";
  for (int host = 0; host < kCount; ++host) {
    script += address_of(host, kControl) + ") keeper=" + keeper_ids_[host] + ";;\n";
  }
  script += "esac\nshift\nexec nsenter --target \"$keeper\" --net --uts --mount sh -c \"$*\"\n";
  chmod(scratch_.write("agent", script).c_str(), 0700);
}

Arguments Hosts::mpirun(Network for_ranks) const {
  return words("nsenter --net --uts --target " + keeper_ids_[0]) + testing::mpirun(4) +
         words("--host " + address_of(0, kControl) + ":2," + address_of(1, kControl) + ":1," +
               address_of(2, kControl) + ":1 --mca btl tcp,self --mca btl_tcp_if_include net" +
               std::to_string(for_ranks) +
               " --mca oob_tcp_if_include net0 --mca plm_rsh_no_tree_spawn 1") +
         Arguments{"--mca", "plm_rsh_agent", scratch_.path("agent")};
}

std::string Hosts::shell(int host, const std::string& command) const {
  const Outcome outcome =
      execute(words("nsenter --net --uts --mount --target " + keeper_ids_[host] + " sh -c") +
              Arguments{command});
  if (outcome.code != 0) {
    throw std::runtime_error(command + ": " + outcome.err);
  }
  return outcome.out;
}

void Hosts::cut(int host, Network network) const {
  shell(0, "ip link set " + cable_of(host, network) + " nomaster");
}

std::vector<pid_t> Hosts::processes() const {
  std::vector<fs::path> ours;
  ours.reserve(keeper_ids_.size());
  for (const std::string& keeper : keeper_ids_) {
    ours.push_back(network_namespace_of(keeper));
  }
  std::vector<pid_t> found;
  for (const auto& entry : fs::directory_iterator("/proc")) {
    const std::string pid = entry.path().filename();
    const fs::path its = network_namespace_of(pid);
    if (!its.empty() && std::ranges::count(ours, its) != 0 &&
        std::ranges::count(keeper_ids_, pid) == 0) {
      found.push_back(std::stoi(pid));
    }
  }
  return found;
}

}  // namespace serenade::testing
