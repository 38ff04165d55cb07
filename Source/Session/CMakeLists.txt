tailfit_add_layer(session
    SOURCES Browser.cpp EntryJobs.cpp LookAhead.cpp
            FitReporter.cpp Fitter.cpp HeldState.cpp History.cpp JobQueue.cpp Jobs.cpp Loading.cpp
            Programs.cpp ProjectState.cpp SavedState.cpp Scene.cpp SceneState.cpp SceneStore.cpp
            Session.cpp SharedRooms.cpp Status.cpp UserDefault.cpp
    USES tailfit_catalogue tailfit_match tailfit_player)
