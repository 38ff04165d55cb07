#include "Report/ManualPage.h"

#include "Dsp/Error.h"
#include "Files/Text.h"
#include "Files/WholeFile.h"
#include "Report/Markup.h"

#include <algorithm>
#include <set>
#include <sstream>
#include <utility>
#include <vector>

namespace tailfit
{
namespace
{
constexpr size_t largestManualFileBytes = size_t{4} << 20;

constexpr auto manualHead =
    "<!DOCTYPE html>\n<html lang=\"en\"><meta charset=\"utf-8\"><title>Tailfit's manual</title>\n"
    "<style>:root{color-scheme:light dark}body{font:16px/1.5 system-ui,sans-serif;max-width:56em;"
    "margin:auto;padding:1em}img{max-width:100%}table{border-collapse:collapse;margin:1em 0}"
    "td{border-top:1px solid #8886;padding:.3em .7em;vertical-align:top}tr:first-child{"
    "font-weight:600}pre{background:#8882;padding:.7em;overflow:auto}section+section{margin-top:"
    "6em}"
    "nav{position:fixed;top:1em;right:1em}</style>\n<nav><a "
    "href=\"#README.md\">Contents</a></nav>\n";

/** The anchor that GitHub gives a heading, which is what the docs link to. */
std::string anchorOfHeading(std::string_view heading)
{
    std::string anchor;
    for (const auto letter : toLowerCase(heading))
        if (letter == ' ' || letter == '-')
            anchor += '-';
        else if ((letter >= 'a' && letter <= 'z') || (letter >= '0' && letter <= '9') ||
                 letter == '_' || static_cast<unsigned char>(letter) >= 128)
            anchor += letter;
    return anchor;
}

class MarkdownPage
{
public:
    /** The name is the page's path from the docs folder. */
    MarkdownPage(std::filesystem::path docsFolder, std::string pageName)
        : docs(std::move(docsFolder)), name(std::move(pageName))
    {
        std::istringstream text(readFile(docs / pathFromUtf8(name), largestManualFileBytes));
        for (std::string line; std::getline(text, line);)
            addLine(line.substr(0, line.find('\r')));
        endBlock();
    }

    std::string html;
    std::vector<std::string> linkedPages;

private:
    void addLine(const std::string& line)
    {
        const auto text = line.substr(std::min(line.find_first_not_of(' '), line.size()));
        const auto afterNumber = std::min(line.find_first_not_of("0123456789"), line.size());
        if (text.starts_with("```"))
            block == "pre" ? endBlock() : beginBlock("pre");
        else if (block == "pre")
            html += escapeMarkup(line) + "\n";
        else if (text.empty())
            endBlock();
        else if (line.starts_with('#'))
            addHeading(line);
        else if (text.starts_with('|'))
            addRow(text);
        else if (line.starts_with("- "))
            addItem("ul", line.substr(2));
        else if (afterNumber > 0 && line.compare(afterNumber, 2, ". ") == 0)
            addItem("ol", line.substr(afterNumber + 2));
        else
        {
            if (block.empty())
                beginBlock("p");
            pending += text + " ";
        }
    }

    void beginBlock(const std::string& tag)
    {
        html += inlineHtml(std::exchange(pending, ""));
        if (block == tag)
            return;
        endBlock();
        block = tag;
        html += "<" + tag + ">";
    }

    void endBlock()
    {
        html += inlineHtml(std::exchange(pending, ""));
        if (!block.empty())
            html += "</" + std::exchange(block, "") + ">\n";
    }

    void addHeading(const std::string& line)
    {
        endBlock();
        const auto level = std::min(line.find_first_not_of('#'), line.size() - 1);
        const auto tag = "h" + std::to_string(level), title = line.substr(level + 1);
        html += "<" + tag + " id=\"" + escapeMarkup(name + ":" + anchorOfHeading(title)) + "\">" +
                inlineHtml(title) + "</" + tag + ">\n";
    }

    void addItem(const std::string& list, const std::string& text)
    {
        beginBlock(list);
        html += "<li>";
        pending = text + " ";
    }

    void addRow(const std::string& row)
    {
        beginBlock("table");
        if (row.find_first_not_of("|-: ") == std::string::npos)
            return;

        html += "<tr>";
        std::string cell;
        for (const auto letter : row.substr(1))
            if (letter != '|')
                cell += letter;
            else if (cell.ends_with('\\'))
                cell.back() = letter;
            else
                html += "<td>" + inlineHtml(std::exchange(cell, ""));
    }

    std::string fromDocs(std::string_view target) const
    {
        auto path =
            toUtf8((pathFromUtf8(name).parent_path() / pathFromUtf8(target)).lexically_normal());
        std::ranges::replace(path, '\\', '/');
        return path;
    }

    std::string pictureHtml(std::string_view label, std::string_view target) const
    {
        const auto bytes = peekFile(docs / pathFromUtf8(fromDocs(target)), largestManualFileBytes);
        return "<img alt=\"" + escapeMarkup(label) + "\" src=\"data:image/" +
               (target.ends_with(".svg") ? "svg+xml" : "png") + ";base64," + toBase64(bytes) +
               "\">";
    }

    /** A link to a file outside the docs becomes plain text. */
    std::string linkHtml(std::string_view label, std::string_view target)
    {
        std::string address(target);
        if (!target.starts_with("http"))
        {
            const auto hash = std::min(target.find('#'), target.size());
            const auto page = hash == 0 ? name : fromDocs(target.substr(0, hash));
            if (page.starts_with("..") || !page.ends_with(".md"))
                return inlineHtml(label);

            linkedPages.push_back(page);
            address = "#" + page;
            if (hash < target.size())
                address.append(":").append(target.substr(hash + 1));
        }
        return "<a href=\"" + escapeMarkup(address) + "\">" + inlineHtml(label) + "</a>";
    }

    std::string inlineHtml(std::string_view text)
    {
        constexpr auto none = std::string_view::npos;
        std::string result;
        while (!text.empty())
        {
            const std::string_view mark = text.starts_with("**") ? "**" : text.substr(0, 1);
            const auto closing = text.find(mark, mark.size());
            const size_t labelStart = text.starts_with("![") ? 2 : text.starts_with('[') ? 1 : 0;
            const auto labelEnd = labelStart > 0 ? text.find(']') : none;
            const auto linkEnd = labelEnd != none && text.substr(labelEnd).starts_with("](")
                                     ? text.find(')', labelEnd)
                                     : none;

            auto used = std::min(text.find_first_of("`*![", 1), text.size());
            if (linkEnd != none)
            {
                const auto label = text.substr(labelStart, labelEnd - labelStart);
                const auto target = text.substr(labelEnd + 2, linkEnd - labelEnd - 2);
                result += labelStart == 2 ? pictureHtml(label, target) : linkHtml(label, target);
                used = linkEnd + 1;
            }
            else if (closing != none && (mark == "`" || mark.starts_with('*')))
            {
                const auto inside = text.substr(mark.size(), closing - mark.size());
                result += mark == "`"   ? "<code>" + escapeMarkup(inside) + "</code>"
                          : mark == "*" ? "<i>" + inlineHtml(inside) + "</i>"
                                        : "<b>" + inlineHtml(inside) + "</b>";
                used = closing + mark.size();
            }
            else
                result += escapeMarkup(text.substr(0, used));
            text.remove_prefix(used);
        }
        return result;
    }

    std::filesystem::path docs;
    std::string name;

    /** The tag of the open block, and those of its lines that are not yet converted. */
    std::string block, pending;
};
} // namespace

std::string manualPage(const std::filesystem::path& docs)
{
    std::string html = manualHead;
    std::set<std::string> added;
    const auto add = [&](const std::string& name)
    {
        auto page = MarkdownPage(docs, name);
        added.insert(name);
        html += "<section id=\"" + escapeMarkup(name) + "\">" + page.html + "</section>\n";
        return std::move(page.linkedPages);
    };

    // A page that is missing leaves the rest worth reading.
    for (const auto& name : add("README.md"))
        if (!added.contains(name))
            ignoringFailure([&] { add(name); });
    return html + "</html>\n";
}
} // namespace tailfit
