# Builds against an installed Tailfit: cmake -B build -DCMAKE_PREFIX_PATH=PREFIX
cmake_minimum_required(VERSION 3.22)
project(TailfitExample LANGUAGES CXX)

find_package(Tailfit 2.0 REQUIRED)

add_executable(example Example.cpp)
target_link_libraries(example PRIVATE Tailfit::Tailfit)
