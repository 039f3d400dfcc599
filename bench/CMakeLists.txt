# The programs that bench/run.py calls. They are built only when asked for, and never installed.
set(scalar_options -DLANES=1 -fno-tree-vectorize)
if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
  list(APPEND scalar_options -mfma)
endif()
add_vector_level(scalar scalar scalar_objects ${scalar_options})
add_executable(bench_steps steps.c ${scalar_objects})
target_link_libraries(bench_steps PRIVATE library warnings)
target_link_options(bench_steps PRIVATE -Wl,--wrap=vector_level)

add_executable(bench_host host.c $<TARGET_OBJECTS:cli>)
target_link_libraries(bench_host PRIVATE library warnings)
target_link_options(bench_host PRIVATE -Wl,--wrap=cpu_backend)

add_executable(bench_machine machine.c)
target_compile_options(bench_machine PRIVATE -march=native -ffp-contract=fast)
target_link_libraries(bench_machine PRIVATE OpenMP::OpenMP_C warnings)

enable_language(CXX)
foreach(n 2 3)
  add_executable(bench_operations_${n}d operations.cpp ${PROJECT_SOURCE_DIR}/kernels/state.c)
  target_compile_definitions(bench_operations_${n}d PRIVATE DIM=${n} QUICK_BUILD)
endforeach()
add_custom_target(bench DEPENDS cupcone bench_steps bench_host bench_machine bench_operations_2d bench_operations_3d)
