#include "Session/Status.h"

#include "Files/Text.h"
#include "Wording/RefusalText.h"

namespace tailfit
{
std::string failureSentence(std::string_view whatFailed, const std::exception& cause)
{
    const auto text = std::string(whatFailed) + ": " + causeText(cause, Audience::window);
    return text.ends_with('.') ? text : text + ".";
}

std::string Status::whyNoCompare() const
{
    if (main.take)
        return "";
    if (main.source.files.empty())
        return "A preset holds only the model. Load a measurement to compare it with its model.";
    return "The measurement " + inQuotes(main.source.files.front()) +
           " has been moved or changed. Load it again to compare.";
}
} // namespace tailfit
