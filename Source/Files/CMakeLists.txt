tailfit_add_layer(files
    SOURCES AudioSignature.cpp FolderLock.cpp FolderTree.cpp OutputKind.cpp Text.cpp WholeFile.cpp
    USES tailfit_model)

if(WIN32)
    target_sources(tailfit_files PRIVATE FileSystemWindows.cpp)
    tailfit_isolate_windows_header(FileSystemWindows.cpp)
else()
    target_sources(tailfit_files PRIVATE FileSystemPosix.cpp)
endif()
