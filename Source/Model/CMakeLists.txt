tailfit_add_layer(model
    SOURCES ChannelNames.cpp ControlTable.cpp ControlText.cpp Controls.cpp DecayCurve.cpp
            Finding.cpp Layout.cpp LayoutConversion.cpp
            LayoutTable.cpp LoadRules.cpp NoteLengths.cpp ParseDouble.cpp Room.cpp Salt.cpp
    USES tailfit_dsp)
