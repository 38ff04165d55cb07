#include "Effect.h"

#include "Hall.h"

namespace tailfit::bench
{
std::shared_ptr<Session> hallSession(std::initializer_list<std::string_view> settings,
                                     const Layout& input, const Layout& output)
{
    auto request = hallRequest(3);
    for (const auto setting : settings)
        request.controls.assign(setting);

    auto session = std::make_shared<Session>();
    session->setScene({.main = {request.room}, .controls = request.controls});
    session->player().prepare({effectRate, input, output});
    return session;
}

Player effectPlayer(const std::shared_ptr<Session>& session)
{
    const auto setup = session->player().preparedSetup().value_or(Setup());
    return {numChannelsOf(setup.input), numChannelsOf(setup.output),
            [session](const float* const* inputs, float* const* outputs, size_t count)
            { session->player().process(inputs, outputs, count); }};
}
} // namespace tailfit::bench
