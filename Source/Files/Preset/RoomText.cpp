#include "Files/Preset/RoomText.h"

#include "Files/Preset/RoomJson.h"

#include <algorithm>

namespace tailfit
{
namespace
{
constexpr std::string_view jsonSpace = " \t\r\n", indentStep = "  ";

struct MemberText
{
    std::string_view key, value, whole;
};

std::string_view withoutJsonSpace(std::string_view text)
{
    text.remove_prefix(std::min(text.find_first_not_of(jsonSpace), text.size()));
    return text.substr(0, text.find_last_not_of(jsonSpace) + 1);
}

/** Returns npos if the string never ends. */
size_t closingQuote(std::string_view text, size_t opening)
{
    for (auto at = text.find('"', opening + 1); at != text.npos; at = text.find('"', at + 1))
        if (const auto numBackslashes = at - 1 - text.find_last_not_of('\\', at - 1);
            numBackslashes % 2 == 0)
            return at;
    return text.npos;
}

std::optional<MemberText> splitMember(std::string_view text)
{
    text = withoutJsonSpace(text);
    const auto keyEnd = text.find_first_of("\"\\", 1);
    if (!text.starts_with('"') || keyEnd == text.npos || !text.substr(keyEnd).starts_with("\":"))
        return std::nullopt;
    return MemberText{text.substr(1, keyEnd - 1), withoutJsonSpace(text.substr(keyEnd + 2)), text};
}

/** Returns none unless the text is one object of a few members, with no comment. */
std::vector<MemberText> membersOfObject(std::string_view text)
{
    constexpr size_t mostMembers = 100;
    text = withoutJsonSpace(text);
    if (!text.starts_with('{') || !text.ends_with('}'))
        return {};

    std::vector<MemberText> members;
    for (size_t at = 1, start = 1, depth = 0; at < text.size(); ++at)
    {
        const auto letter = text[at];
        if (letter == '/')
            break;
        if (letter == '"')
            at = std::min(closingQuote(text, at), text.size());
        else if (letter == '{' || letter == '[')
            ++depth;
        else if (depth == 0 && (letter == ',' || at + 1 == text.size()))
        {
            const auto member = splitMember(text.substr(start, at - start));
            if (!member || members.size() == mostMembers)
                break;
            members.push_back(*member);
            start = at + 1;
            if (start == text.size())
                return members;
        }
        else if ((letter == '}' || letter == ']') && depth-- == 0)
            break;
    }
    return {};
}

std::string_view textOfMembers(const MemberText& first, const MemberText& last)
{
    return {first.whole.data(), last.whole.data() + last.whole.size()};
}

/** Replaces one indent by another in each line but the first. */
std::string reindented(std::string_view text, std::string_view from, std::string_view to)
{
    std::string result;
    result.reserve(text.size() + to.size() * static_cast<size_t>(std::ranges::count(text, '\n')));
    for (auto end = text.find('\n'); end != text.npos; end = text.find('\n'))
    {
        result.append(text.substr(0, end + 1)).append(to);
        text.remove_prefix(end + 1);
        text.remove_prefix(text.starts_with(from) ? from.size() : 0);
    }
    result.append(text);
    return result;
}

/** Returns nothing unless the object has a head, as text with no escape. */
std::string_view headInObject(std::string_view object)
{
    for (const auto& [key, value, whole] : membersOfObject(object))
        if (key == "head" && value.size() > 2 && value.starts_with('"') &&
            value.find('"', 1) == value.size() - 1 && value.find('\\') == value.npos)
            return value.substr(1, value.size() - 2);
    return {};
}

bool isOfMainRoom(const MemberText& member)
{
    const auto key = member.key;
    return key != "format" && key != "version" && key != "controls" && key != "partner" &&
           key != "plugin";
}
} // namespace

std::string roomText(const Room& room, const JsonField* readFrom)
{
    auto json = Json::tallObject();
    addRoomToJson(json, room, readFrom);
    const auto text = json.dump();
    return std::string(withoutJsonSpace(std::string_view(text).substr(1, text.rfind('}') - 1)));
}

std::string indentedAsPartner(std::string_view members)
{
    return reindented(members, "", indentStep);
}

std::optional<SplitDocument> splitDocument(std::string_view bytes)
{
    if (bytes.size() > limits::largestPresetBytes)
        return std::nullopt;

    auto members = membersOfObject(bytes);
    const auto first = std::ranges::find_if(members, isOfMainRoom);
    const auto end = std::find_if_not(first, members.end(), isOfMainRoom);
    if (first == end || std::any_of(end, members.end(), isOfMainRoom))
        return std::nullopt;

    SplitDocument split{textOfMembers(*first, *(end - 1)), "", {}, "{"};
    members.erase(first, end);
    for (const auto& member : members)
    {
        if (member.key == "partner")
        {
            const auto inner = membersOfObject(member.value);
            if (inner.empty() || !split.partner.empty())
                return std::nullopt;
            split.partner = reindented(textOfMembers(inner.front(), inner.back()), indentStep, "");
            continue;
        }

        auto text = member.whole;
        split.rest.append(split.rest.size() > 1 ? "," : "");
        if (const auto head = member.key == "plugin" ? headInObject(member.value) : "";
            !head.empty())
        {
            const auto headStart = static_cast<size_t>(head.data() - text.data());
            split.head = head;
            split.rest.append(text.substr(0, headStart));
            text.remove_prefix(headStart + head.size());
        }
        split.rest.append(text);
    }
    split.rest += '}';
    return split;
}
} // namespace tailfit
