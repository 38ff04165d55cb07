# Programs for developers: benchmarks, the figures and pictures of the docs, the restorer of factory
# rooms, and the matcher's trainer. They may use the tests' helpers, and no test uses them.

include_directories(.)
add_subdirectory(Benchmarks)
add_subdirectory(Benchmarks/Accuracy)
add_subdirectory(Benchmarks/Browse)
add_subdirectory(Benchmarks/Papers)
add_subdirectory(Benchmarks/Space)
add_subdirectory(Figures)
add_subdirectory(Restore)
add_subdirectory(Training)

# This target builds every tool. The default one leaves out the trainer and the screenshots.
add_custom_target(tools)
add_dependencies(tools tailfit-accuracy tailfit-browse tailfit-figures tailfit-papers tailfit-restore
                 tailfit-space tailfit-train)

if(TARGET tailfit-bench)
    add_dependencies(tools tailfit-bench)
endif()

if(TAILFIT_PLUGIN)
    add_subdirectory(Screenshots)
    add_dependencies(tools tailfit-screenshots)
endif()
