#pragma once

#include "Files/Preset/JsonReader.h"
#include "Model/Room.h"

namespace tailfit
{
// A room is most of a document's text, and never changes. These functions set it apart, so that it
// need be neither written nor parsed twice.

/** Returns the room's members as presetText() writes them, from the first key to the last value.
    Given the object that the room was read from, it reuses the samples that are compressed there.
 */
std::string roomText(const Room& room, const JsonField* readFrom = nullptr);

/** Returns those members as they are written inside the member "partner". */
std::string indentedAsPartner(std::string_view members);

struct SplitDocument
{
    /** The members of the main room, as the document has them. */
    std::string_view room;

    /** Those of the second room, without their further indent. It is empty if there is none. */
    std::string partner;

    /** A saved state's head, without its quotes. The rest then has empty text in its place. */
    std::string_view head;

    /** A document of all the other members. */
    std::string rest;
};

/** Splits a preset or a saved state without parsing it, so each part may yet be invalid. Returns
    nothing for a form that Tailfit does not write, as with comments or in UTF-16. */
std::optional<SplitDocument> splitDocument(std::string_view bytes);
} // namespace tailfit
