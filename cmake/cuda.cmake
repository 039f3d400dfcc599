# Sets cuda_sources and cuda_libraries: the CUDA back end if nvcc is found, or else its stand-in.
file(GLOB cuda_files CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/kernels/cuda/*.cu)
if(CUPCONE_CUDA)
  if(NOT CMAKE_CUDA_COMPILER)
    find_program(CMAKE_CUDA_COMPILER nvcc PATHS /usr/local/cuda/bin)
  endif()
  # Code for sm_80 runs on sm_86 and sm_89, and the PTX for sm_90 on anything later.
  set(CMAKE_CUDA_ARCHITECTURES 75-real 80-real 90 CACHE STRING "GPUs to compile for")
endif()

if(CUPCONE_CUDA AND CMAKE_CUDA_COMPILER)
  enable_language(CUDA)
  find_package(CUDAToolkit REQUIRED)
  set(CMAKE_CUDA_STANDARD 17)
  add_library(cuda_backend OBJECT ${cuda_files})
  # nvcc only warns when device code calls a host function, and then drops the kernel's body.
  target_compile_options(cuda_backend PRIVATE -Werror=all-warnings --threads=2)
  set_target_properties(cuda_backend PROPERTIES
                        CUDA_COMPILER_LAUNCHER ${PROJECT_SOURCE_DIR}/cmake/keep_resource_usage.sh)
  set(cuda_sources $<TARGET_OBJECTS:cuda_backend>)
  set(cuda_libraries CUDA::cudart_static stdc++)
else()
  message(STATUS "Building without CUDA")
  set(cuda_sources kernels/cuda/absent.c)
endif()
