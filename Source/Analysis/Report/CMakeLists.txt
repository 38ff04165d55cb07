target_sources(tailfit_analysis PRIVATE HtmlReport.cpp Markup.cpp Plot.cpp PlotScale.cpp
               ReportFigures.cpp ReportTables.cpp SpectrogramPlot.cpp)
target_link_libraries(tailfit_analysis PRIVATE tailfit_files PNG::PNG)
