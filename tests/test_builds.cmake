# test_library and cupcone_test: the product, with more vector levels, and with its CUDA files
# built for the test double. Neither is ever installed or timed.
set(test_objects ${level_objects})
add_vector_level(one_lane one_lane test_objects -DLANES=1 -DQUICK_BUILD)

# SIMDe runs the AVX-512 code, intrinsics and all, on a processor that lacks them.
find_path(simde_INCLUDE_DIR simde/x86/avx512.h)
if(simde_INCLUDE_DIR)
  add_vector_level(avx512_emulated avx512_emulated test_objects -DLANES=8 -DSIMD_BITS=512 -DSIMD_EMULATED -DQUICK_BUILD
                   -DSIMDE_ENABLE_NATIVE_ALIASES -Wno-psabi -Wno-pedantic
                   "SHELL:-include ${CMAKE_CURRENT_SOURCE_DIR}/emulated_avx512.h")
endif()

find_path(thrust_INCLUDE_DIR thrust/copy.h HINTS ${CUDAToolkit_INCLUDE_DIRS} /usr/local/cuda/include
          PATH_SUFFIXES cccl)
if(thrust_INCLUDE_DIR)
  enable_language(CXX)
  foreach(file ${cuda_files})
    get_filename_component(name ${file} NAME_WE)
    file(CONFIGURE OUTPUT double_${name}.cpp CONTENT "#include \"${file}\"\n")
    list(APPEND double_sources ${CMAKE_CURRENT_BINARY_DIR}/double_${name}.cpp)
  endforeach()
  add_library(cuda_double STATIC ${double_sources} cuda_double/runtime.cpp)
  target_compile_features(cuda_double PUBLIC cxx_std_20)
  target_compile_options(cuda_double PRIVATE -O2 -Wall -Wextra -fno-math-errno -DQUICK_BUILD
                         -Wno-deprecated-enum-float-conversion -Wno-deprecated-enum-enum-conversion
                         $<$<BOOL:${CUPCONE_SANITIZE}>:-Og> $<$<BOOL:${CUPCONE_STRICT}>:-Werror>)
  target_include_directories(cuda_double BEFORE PUBLIC cuda_double)
  target_include_directories(cuda_double SYSTEM PUBLIC ${thrust_INCLUDE_DIR})
  target_compile_definitions(cuda_double PUBLIC THRUST_DEVICE_SYSTEM=THRUST_DEVICE_SYSTEM_CPP
                             CCCL_DISABLE_FP16_SUPPORT)
  set(double_backend cuda_double)
else()
  add_library(cuda_absent STATIC ${PROJECT_SOURCE_DIR}/kernels/cuda/absent.c)
  set(double_backend cuda_absent)
endif()

add_library(test_library STATIC $<TARGET_OBJECTS:core> ${test_objects}
            ${PROJECT_SOURCE_DIR}/kernels/cpu/levels.c)
target_compile_definitions(test_library PRIVATE TEST_LEVELS $<$<BOOL:${simde_INCLUDE_DIR}>:EMULATED_LEVEL>)
target_link_libraries(test_library PUBLIC dependencies ${double_backend})
target_link_libraries(${double_backend} PRIVATE test_library)

add_executable(cupcone_test $<TARGET_OBJECTS:cli>)
target_link_libraries(cupcone_test PRIVATE test_library)
