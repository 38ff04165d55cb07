tailfit_add_layer(session
    SOURCES Fitter.cpp HeldState.cpp History.cpp JobQueue.cpp Jobs.cpp Loading.cpp Programs.cpp SavedState.cpp
            Scene.cpp SceneStore.cpp Session.cpp Status.cpp
    USES tailfit_match tailfit_player)
