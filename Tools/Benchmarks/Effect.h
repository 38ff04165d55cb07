#pragma once

#include "Players.h"
#include "Session/Session.h"

namespace tailfit::bench
{
inline constexpr size_t effectBlockSize = 64;
inline constexpr double effectRate = 48000, effectBlockSeconds = effectBlockSize / effectRate;

/** The whole effect on a hall whose response lasts 3 s, with each "id=value" applied. */
std::shared_ptr<Session> hallSession(std::initializer_list<std::string_view> settings = {},
                                     const Layout& input = Layout::stereo,
                                     const Layout& output = Layout::stereo);

Player effectPlayer(const std::shared_ptr<Session>& session);
} // namespace tailfit::bench
