# Runs while a release is installed or packaged, with the variables of Notices.cmake. It fills the
# folder "licences" and writes its README.txt. A text that is missing stops the installation.

cmake_policy(VERSION 3.22)
set(licences "${CMAKE_INSTALL_PREFIX}/${documents}/licences")
set(components "")

# Lists a component, whose texts are in the folder of the same name.
macro(list_component name version source)
    list(APPEND components "${name} ${version}\n    Source: ${source}\n")
endmacro()

function(add_text file folder)
    if(NOT EXISTS "${file}")
        message(FATAL_ERROR "The licence file ${file} is missing, and a release must hold it.")
    endif()
    file(REAL_PATH "${file}" file) # A link would lead nowhere in the package.
    file(INSTALL "${file}" DESTINATION "${licences}/${folder}" MESSAGE_NEVER)
endfunction()

# Debian's copyright files leave out the common licences, and name their place on a Debian system.
function(add_debian_copyright file folder)
    add_text("${file}" ${folder})
    file(READ "${file}" text)
    string(REGEX MATCHALL "/usr/share/common-licenses/[A-Za-z0-9.-]*[A-Za-z0-9]" named "${text}")
    foreach(common IN LISTS named)
        # Some files misspell a name, as GPL-2.0 for GPL-2.
        if(NOT EXISTS ${common})
            string(REGEX REPLACE "\\.0$" "" common ${common})
        endif()
        add_text(${common} common-licenses)
    endforeach()
endfunction()

if(libraries)
    file(GLOB version_files "${libraries}/licences/*.version")
    foreach(version_file IN LISTS version_files)
        cmake_path(GET version_file STEM LAST_ONLY name)
        file(STRINGS "${version_file}" version)
        add_text("${libraries}/licences/${name}" .)
        add_debian_copyright("${libraries}/licences/${name}/copyright" ${name})
        list_component(${name} ${version} "apt-get source ${name}=${version}")
    endforeach()
endif()

foreach(package IN LISTS debian_packages)
    execute_process(OUTPUT_VARIABLE fields COMMAND_ERROR_IS_FATAL ANY
        COMMAND dpkg-query --show [[--showformat=${source:Package};${source:Version};${Built-Using}]]
                ${package})
    list(POP_FRONT fields name version)
    add_debian_copyright(/usr/share/doc/${package}/copyright ${name})

    # MinGW's compiler is built from another source package, which is given as "gcc-12 (= 12.2.0-14)".
    string(REGEX REPLACE "([^ ,]+) \\(= ([^)]+)\\),? ?" " \\1=\\2" built_using "${fields}")
    list_component(${name} ${version} "apt-get source ${name}=${version}${built_using}")
endforeach()

if(vcpkg_share)
    file(READ "${source_folder}/vcpkg.json" manifest)
    string(JSON baseline GET "${manifest}" builtin-baseline)
    file(GLOB bills "${vcpkg_share}/*/vcpkg.spdx.json")
    if(NOT bills)
        message(FATAL_ERROR "${vcpkg_share} describes no library, so their licences are unknown.")
    endif()
    foreach(bill IN LISTS bills)
        file(READ "${bill}" description)
        string(JSON name GET "${description}" packages 0 name)
        string(JSON version GET "${description}" packages 0 versionInfo)
        if(NOT name MATCHES "^(catch2|pkgconf|vcpkg-.*)$") # These are for tests and for building.
            add_text("${vcpkg_share}/${name}/copyright" ${name})
            list_component(${name} ${version} "named by ports/${name} in vcpkg at commit ${baseline}")
        endif()
    endforeach()

    # Eigen's port has only a notice that names this licence.
    add_text("${CMAKE_CURRENT_LIST_DIR}/MPL-2.0.txt" eigen3)
endif()

set(juce_terms "")
if(juce_version)
    # The code that JUCE bundles, such as the VST3 SDK. Debian's copyright file covers what it removes.
    file(GLOB_RECURSE files RELATIVE "${juce_modules}" "${juce_modules}/*")
    list(FILTER files INCLUDE REGEX "/(LICENSE[^/]*|COPYING|(jpglib|zlib)/README)$")
    foreach(file IN LISTS files)
        cmake_path(GET file PARENT_PATH folder)
        add_text("${juce_modules}/${file}" juce/${folder})
    endforeach()

    if(NOT "juce-modules-source" IN_LIST debian_packages)
        add_text("${juce_modules}/../LICENSE.md" juce)
        list_component(juce ${juce_version} "https://github.com/juce-framework/JUCE, tag ${juce_version}")
    endif()

    if(juce_version VERSION_LESS 8)
        set(juce_terms "JUCE ${juce_version} is used under the GNU General Public License, version 3.")
    else()
        # JUCE's source only links to this licence.
        add_text("${CMAKE_CURRENT_LIST_DIR}/AGPL-3.0.txt" juce)
        set(juce_terms "JUCE ${juce_version} is used under the GNU Affero General Public License, \
version 3.\nSection 13 of each licence allows the two to be combined, and the Affero licence's terms \
for use\nover a network then apply to the plugins and the app as a whole.")
    endif()

    list_component(inter 3.019 "https://github.com/rsms/inter")
endif()

list(SORT components)
list(JOIN components "" components)
configure_file("${CMAKE_CURRENT_LIST_DIR}/README.txt.in" "$ENV{DESTDIR}${licences}/README.txt" @ONLY)
