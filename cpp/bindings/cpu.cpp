// A module that any processor can load, and that says which build of the core this one can run.
// It uses Python's own API: pybind11 would add seconds to the build for one constant.
#include <Python.h>

#if defined(_MSC_VER) && defined(_M_X64)
#include <intrin.h>
#endif

namespace {

bool supports_x86_64_v3() {
#if defined(_MSC_VER) && defined(_M_X64)
  int basic[4];
  int extended[4];
  __cpuid(basic, 1);
  __cpuidex(extended, 7, 0);
  constexpr int kFmaOsxsaveAvx = 1 << 12 | 1 << 27 | 1 << 28;
  constexpr int kBmiAvx2Bmi2 = 1 << 3 | 1 << 5 | 1 << 8;
  return (basic[2] & kFmaOsxsaveAvx) == kFmaOsxsaveAvx &&
         (extended[1] & kBmiAvx2Bmi2) == kBmiAvx2Bmi2 && (_xgetbv(0) & 6) == 6;
#elif defined(__x86_64__)
  return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma") &&
         __builtin_cpu_supports("bmi") && __builtin_cpu_supports("bmi2");
#else
  return false;
#endif
}

PyModuleDef definition = {
    PyModuleDef_HEAD_INIT, "_cpu", nullptr, 0, nullptr, nullptr, nullptr, nullptr, nullptr};

}  // namespace

PyMODINIT_FUNC PyInit__cpu() {  // NOLINT(bugprone-reserved-identifier): Python fixes the name
  PyObject* module = PyModule_Create(&definition);
  PyObject* answer = supports_x86_64_v3() ? Py_True : Py_False;
  if (module != nullptr && PyModule_AddObjectRef(module, "supports_x86_64_v3", answer) < 0) {
    Py_CLEAR(module);
  }
  return module;
}
