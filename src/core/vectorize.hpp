// SERENADE_VECTORIZED compiles a function for several x86-64 levels and picks one at load time,
// so that one binary runs on every node of a mixed cluster.
#pragma once

#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__) && __GNUC__ >= 12 && \
    !defined(__SANITIZE_ADDRESS__)
#define SERENADE_VECTORIZED \
  __attribute__((target_clones("default", "arch=x86-64-v3", "arch=x86-64-v4")))
#else
#define SERENADE_VECTORIZED
#endif
