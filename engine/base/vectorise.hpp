#pragma once

/// Compiles a function, with all that it calls, once for each kind of vector unit. Cluster nodes differ, so
/// the processor chooses among the versions when the program starts.
#if defined(__x86_64__) && !defined(__clang__)
#define FOR_EACH_PROCESSOR __attribute__((flatten, target_clones("arch=x86-64-v4", "avx2", "default")))
#else
#define FOR_EACH_PROCESSOR __attribute__((flatten))
#endif
