tailfit_add_layer(model
    SOURCES ControlTable.cpp ControlText.cpp Controls.cpp DecayCurve.cpp Layout.cpp
            LayoutTable.cpp ParseDouble.cpp
    USES tailfit_dsp)
