#pragma once

#include "Model/Finding.h"
#include "Wording/Audience.h"

namespace tailfit
{
/** Returns a finding's sentences as a format string for the fmt library. It may hold:

        {0} to {3}  a number, rounded to a whole one. {0:s} is a duration, {0:t} one in tenths of a
                    second and {0:m} in milliseconds. {0:f} is a rough frequency, {0:b} a band's,
                    and {0:%} a share. {0:.2} has up to two decimals and {0:#2} two digits, unsigned
        {name}      the first name
        {file}      the same as a file's name
        {layout}    the same as a layout
        {shape}     the same as the shape of a response
        {files}     the other names, as a list of files
        {channels}  a choice of channels, with their names and their file
        {bands}     all numbers, as a list of bands
        {more}      how many more faults of its kind there are, and a full stop
*/
std::string_view sentencesOf(const Finding& finding, Audience audience);
} // namespace tailfit
