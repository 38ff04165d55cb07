#include "Reverb/Status.h"

#include "Files/Text.h"

namespace tailfit
{
std::string failureSentence(std::string_view whatFailed, const std::exception& cause)
{
    const auto isMemory = dynamic_cast<const std::bad_alloc*>(&cause) != nullptr;
    auto text = std::string(whatFailed) + ": ";
    text += isMemory ? "there is not enough memory" : cause.what();
    return text.ends_with('.') ? text : text + ".";
}

std::string Status::whyNoCompare() const
{
    if (main.measurement)
        return "";
    if (main.source.files.empty())
        return "A preset holds only the model. Load a measurement to compare it with its model.";
    return "The measurement " + inQuotes(main.source.files.front()) +
           " has been moved or changed. Load it again to compare.";
}
} // namespace tailfit
