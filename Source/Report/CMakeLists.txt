tailfit_add_layer(report
    SOURCES HtmlReport.cpp ManualPage.cpp Markup.cpp Plot.cpp PlotScale.cpp ReportFigures.cpp ReportTables.cpp
            SpectrogramPlot.cpp
    USES tailfit_analysis tailfit_wording
    LIBRARIES PNG::PNG)
