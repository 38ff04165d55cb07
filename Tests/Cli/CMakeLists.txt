tailfit_add_tests(cli
    SOURCES CommandTests.cpp FactoryCommandTests.cpp LibraryTests.cpp ManualTests.cpp PathTests.cpp
            Shell.cpp SurroundTests.cpp TakeCommandTests.cpp KeepTests.cpp MatchCommandTests.cpp
            FolderEditTests.cpp FolderRenderTests.cpp RenderTakeTests.cpp SurveyTests.cpp
            SofaTests.cpp WholeFileTests.cpp ArrayCommandTests.cpp
    USES tailfit_test_variants)
target_compile_definitions(test-cli PRIVATE TAILFIT_PROGRAM="$<TARGET_FILE:tailfit>")
add_dependencies(test-cli tailfit)
