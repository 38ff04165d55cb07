add_executable(tailfit-papers AnalysisStudy.cpp ArmaStudy.cpp ExactStudies.cpp Main.cpp RootStudy.cpp)
target_link_libraries(tailfit-papers PRIVATE tailfit_paper_references tailfit_report tailfit_triage)
