# cmake -B build -DCMAKE_PREFIX_PATH=PREFIX && cmake --build build && build/spheres
cmake_minimum_required(VERSION 3.16)
project(spheres CXX)

find_package(realdim REQUIRED)
find_library(GMPXX gmpxx)

add_executable(spheres spheres.cpp)
target_compile_features(spheres PRIVATE cxx_std_17)
target_link_libraries(spheres PRIVATE ${GMPXX} realdim::realdim)
