#include "Head/Head.h"
#include "Head/Sofa.h"

namespace tailfit
{
namespace
{
#include "BuiltInHead.inc"
} // namespace

const Head& builtInHead()
{
    static const auto head = makeHead(
        parseSofa({reinterpret_cast<const char*>(embeddedWords), embeddedBytes}), "MIT KEMAR");
    return head;
}
} // namespace tailfit
