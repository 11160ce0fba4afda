cmake_minimum_required(VERSION 3.20)
project(tvpkit LANGUAGES CXX)

option(TVPKIT_WERROR "Treat compiler warnings as errors" OFF)
option(TVPKIT_UNITY "Compile each folder as one unit: a faster clean build, a slower rebuild" ON)
option(TVPKIT_SANITIZE "Build the baseline module alone, with sanitizers and Eigen's assertions" OFF)

set(CMAKE_CXX_STANDARD 17)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_SCAN_FOR_MODULES OFF)
set(CMAKE_INTERPROCEDURAL_OPTIMIZATION OFF)
set(CMAKE_UNITY_BUILD ${TVPKIT_UNITY})

find_package(Python REQUIRED COMPONENTS Interpreter Development.Module)
find_package(pybind11 CONFIG REQUIRED)
find_package(Threads REQUIRED)

file(GLOB_RECURSE core_sources CONFIGURE_DEPENDS cpp/src/*.cpp)
file(GLOB binding_sources CONFIGURE_DEPENDS cpp/bindings/*.cpp)
list(FILTER binding_sources EXCLUDE REGEX "cpu\\.cpp$")
foreach(source IN LISTS core_sources binding_sources)
  get_filename_component(folder "${source}" DIRECTORY)
  get_filename_component(folder "${folder}" NAME)
  set_source_files_properties("${source}" PROPERTIES UNITY_GROUP "${folder}")
endforeach()

if(MSVC)
  set(warnings /W3 /wd4068 $<$<BOOL:${TVPKIT_WERROR}>:/WX>)
  set(x86_64_v3 /arch:AVX2)
else()
  set(warnings -Wall -Wextra $<$<BOOL:${TVPKIT_WERROR}>:-Werror>)
  # These let loops vectorise. Unlike -ffast-math, they keep NaN, infinity and rounding intact.
  set(vectorise -fno-math-errno -fno-trapping-math -fopenmp-simd)
  set(x86_64_v3 -mavx2 -mfma -mbmi -mbmi2)
  # The bindings only convert arguments, and compile much faster this way.
  set(quick_to_compile -O1)
endif()

if(TVPKIT_SANITIZE)
  set(sanitize -fsanitize=address,undefined -fno-sanitize-recover=all)
  # Eigen's empty matrices have null pointers, from which zero elements are copied.
  add_compile_options(${sanitize} -fno-sanitize=null,nonnull-attribute,vptr -O0 -UNDEBUG)
  add_link_options(${sanitize})
  set(quick_to_compile "")
endif()

# Each build is a module of its own with hidden symbols, so the two share no inline function.
function(add_extension cpu)
  set(core numerics_${cpu})
  add_library(${core} OBJECT ${core_sources})
  target_include_directories(${core} PUBLIC cpp/include)
  target_include_directories(${core} SYSTEM PUBLIC extern/eigen)
  target_compile_definitions(${core} PUBLIC EIGEN_MPL2_ONLY)
  target_compile_options(${core} PUBLIC ${warnings} ${vectorise} ${ARGN})
  target_link_libraries(${core} PUBLIC Threads::Threads)
  target_precompile_headers(${core} PRIVATE <Eigen/Core> <memory> <vector>)

  set(module _core_${cpu})
  pybind11_add_module(${module} ${binding_sources})
  target_compile_definitions(${module} PRIVATE TVPKIT_MODULE=${module})
  target_compile_options(${module} PRIVATE ${quick_to_compile})
  target_link_libraries(${module} PRIVATE ${core})
  install(TARGETS ${module} DESTINATION tvpkit)
  if(NOT TVPKIT_UNITY)
    target_precompile_headers(${module} PRIVATE <pybind11/numpy.h> <pybind11/stl.h> <Eigen/Core>)
  endif()

  set_target_properties(${core} ${module} PROPERTIES
    UNITY_BUILD_MODE GROUP POSITION_INDEPENDENT_CODE ON CXX_VISIBILITY_PRESET hidden)
endfunction()

add_extension(baseline)

include(CheckCXXSourceCompiles)
check_cxx_source_compiles("
  #if !defined(__x86_64__) && !defined(_M_X64)
  #error
  #endif
  int main() {}" TVPKIT_X86_64)
if(TVPKIT_X86_64 AND NOT TVPKIT_SANITIZE)
  add_extension(v3 ${x86_64_v3})
endif()

Python_add_library(_cpu MODULE WITH_SOABI cpp/bindings/cpu.cpp)
target_compile_options(_cpu PRIVATE ${warnings})
install(TARGETS _cpu DESTINATION tvpkit)
