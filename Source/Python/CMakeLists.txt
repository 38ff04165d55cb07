# Builds the package in build/python, which is then importable.
if(NOT TAILFIT_PYTHON)
    return()
endif()

# The other libraries are the system's, so its Python comes before one that is first on the PATH.
if(CMAKE_SYSTEM_NAME STREQUAL "Linux" AND NOT DEFINED Python_ROOT_DIR AND NOT SKBUILD)
    set(Python_ROOT_DIR /usr)
endif()
if(SKBUILD)
    set(CMAKE_REQUIRE_FIND_PACKAGE_Python ON)
    set(CMAKE_REQUIRE_FIND_PACKAGE_pybind11 ON)
endif()

find_package(Python 3.9 QUIET COMPONENTS Interpreter Development.Module)
if(Python_FOUND)
    find_package(pybind11 2.10 QUIET CONFIG)
endif()
if(NOT pybind11_FOUND)
    message(STATUS "No Python package: it needs Python's headers and pybind11")
    return()
endif()
set(TAILFIT_PYTHON_EXECUTABLE ${Python_EXECUTABLE} PARENT_SCOPE)

set(package ${PROJECT_BINARY_DIR}/python/tailfit)
pybind11_add_module(tailfit_python NO_EXTRAS Module.cpp ReleasedCall.cpp)
target_link_libraries(tailfit_python PRIVATE tailfit_api)
set_target_properties(tailfit_python PROPERTIES
    OUTPUT_NAME _core LIBRARY_OUTPUT_DIRECTORY "$<1:${package}>")
tailfit_compile_quickly(tailfit_python)
if(CMAKE_SYSTEM_NAME STREQUAL "Linux")
    target_link_options(tailfit_python PRIVATE LINKER:--exclude-libs,ALL)
endif()

foreach(file __init__.py _analysis.py _arguments.py _core.pyi _making.py _player.py _room.py
             _training.py py.typed)
    configure_file(tailfit/${file} ${package}/${file} COPYONLY)
endforeach()

# A wheel takes the Python files from their folder. See pyproject.toml.
install(TARGETS tailfit_python LIBRARY DESTINATION tailfit COMPONENT python EXCLUDE_FROM_ALL)
