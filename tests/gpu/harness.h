// Enough of CUDA for kernels without barriers to run on the CPU, one thread after another.
#include <algorithm>
#include <cmath>
#include <string>
#include <type_traits>
#include <utility>

#define __global__ __attribute__((visibility("hidden")))  // or a name such as advance is the C library's
#define __device__
#define __align__(bytes) alignas(bytes)

using std::max, std::min;
static thread_local struct { unsigned x; } blockIdx, blockDim, threadIdx;
inline void atomicAdd(float *at, float value) { *at += value; }

struct Complex;
template <typename T> constexpr const char *dtype = nullptr;
template <> constexpr const char *dtype<int> = "int32";
template <> constexpr const char *dtype<long long> = "int64";
template <> constexpr const char *dtype<float> = "float32";
template <> constexpr const char *dtype<double> = "float64";
template <> constexpr const char *dtype<Complex> = "complex128";

// The compiler's own view of a kernel's parameters, such as "int64 *float32 ".
template <typename... Args> const char *describe(void (*)(Args...)) {
    static const std::string text = ((std::string(std::is_pointer_v<Args> ? "*" : "") +
                                      dtype<std::remove_const_t<std::remove_pointer_t<Args>>> + " ") + ...);
    return text.c_str();
}

template <typename... Args, size_t... K>
void call(void (*kernel)(Args...), void **values, std::index_sequence<K...>) {
    kernel(*static_cast<Args *>(values[K])...);
}

// Threads run from the last to the first, since a kernel must not rely on their order.
template <typename... Args> void launch(void (*kernel)(Args...), int blocks, int threads, void **values) {
    blockDim.x = threads;
    for (blockIdx.x = blocks; blockIdx.x--;)
        for (threadIdx.x = threads; threadIdx.x--;) call(kernel, values, std::index_sequence_for<Args...>());
}

#define EXPORT(name) \
    extern "C" const char *describe_##name() { return describe(name); } \
    extern "C" void launch_##name(int blocks, int threads, void **values) { launch(name, blocks, threads, values); }
