tailfit_add_layer(session
    SOURCES FitReporter.cpp Fitter.cpp HeldState.cpp History.cpp JobQueue.cpp Jobs.cpp Loading.cpp
            Programs.cpp ProjectState.cpp SavedState.cpp Scene.cpp SceneState.cpp SceneStore.cpp
            Session.cpp Status.cpp UserDefault.cpp
    USES tailfit_match tailfit_player)
