#pragma once

#include "Api/tailfit.h"

#include <pybind11/pybind11.h>

namespace tailfit::python
{
/** Runs the work without the GIL. Its observer cancels it at Ctrl-C, and each note or warning is
    appended to the list as (is_warning, sentence). */
void callReleased(pybind11::list& messages, const std::function<void(const api::Observer&)>& work);

/** From now on a fork waits until every call has ended or is reporting its progress. Only then is
    none of the core's locks held, which would stay locked in the child. The program's end does the
    same, since it destroys the caches that a daemon thread may be using. */
void guardForksAndExit();

/** Goes up in the child of each fork. */
unsigned numForks();

/** Replaces bytes that are not UTF-8, as a file's name may have. */
pybind11::str textOf(std::string_view bytes);
} // namespace tailfit::python
