#include "Files/Text.h"
#include "Model/ParseDouble.h"
#include "Support/Catch.h"

namespace tailfit::test
{
TEST_CASE("Text is UTF-8, or what its byte-order mark says")
{
    using namespace std::string_view_literals;
    const std::string expected = "{\xf0\x9f\x98\x80";
    CHECK(decodeText(expected) == expected);
    CHECK(decodeText("\xef\xbb\xbf" + expected) == expected);
    CHECK(decodeText("\xff\xfe{\0\x3d\xd8\x00\xde"sv) == expected);
    CHECK(decodeText("\xfe\xff\0{\xd8\x3d\xde\x00"sv) == expected);
    CHECK(decodeText("\xff\xfe\0\0{\0\0\0\x00\xf6\x01\0"sv) == expected);
    CHECK(decodeText("\0\0\xfe\xff\0\0\0{\0\x01\xf6\x00"sv) == expected);

    CHECK_THROWS_WITH(decodeText("{\0}\0"sv), ContainsSubstring("no byte-order mark"));
    CHECK_THROWS_WITH(decodeText("\xff\xfe\n\0\x3d\xd8}\0"sv),
                      ContainsSubstring("line 2 is not valid UTF-16"));
}

TEST_CASE("Invalid UTF-8 is replaced, and text is cut between characters")
{
    CHECK(validUtf8("caf\xe9 x") == "caf\xef\xbf\xbd x");
    CHECK(validUtf8("caf\xc3") == "caf\xef\xbf\xbd");
    CHECK(validUtf8("caf\xc3\xa9s", 4) == "caf");
    CHECK(validUtf8("caf\xc3\xa9s", 5) == "caf\xc3\xa9");
    CHECK(oneLine("a\n\x1b\xc2\x9b\xc3\xa9") == "a   \xc3\xa9");
    CHECK(numCharactersIn("caf\xc3\xa9") == 4);
}

TEST_CASE("A number is read only if it is the whole text and finite")
{
    CHECK(parseDouble("-3.19E-4") == -3.19e-4);
    CHECK(parseDouble(" +.5") == 0.5);
    for (const auto* text : {"", "+", "+-1", "1e", "1x", "1,5", "nan", "inf", "1e999"})
        CHECK_FALSE(parseDouble(text).has_value());
}

TEST_CASE("Exact digits are the fewest that restore a number")
{
    CHECK(withExactDigits(0.1f) == "0.1");
    CHECK(withExactDigits(0.1 + 0.2) == "0.30000000000000004");
    CHECK(withExactDigits(-1e-7) == "-1e-7");
    CHECK(withExactDigits(-0.0) == "0");
}
} // namespace tailfit::test
