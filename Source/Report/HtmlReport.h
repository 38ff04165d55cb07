#pragma once

/* The Report layer presents an analysis or a fit as an HTML page, and draws plots as SVG.

       const std::string analysisPage = htmlReport(measurement);
       const std::string fitPage = htmlReport(measurement, room, makeResponse(room));
       const std::string image = toSvg(spectrogramPlot(signal, "Hall"));
*/

#include "Model/Response.h"
#include "Model/Room.h"

#include <string>

namespace tailfit
{
/** Returns a self-contained page with the ISO 3382 table, decay curves, decay time by frequency and
    spectrogram of a response. Names and findings are escaped. */
std::string htmlReport(const Measurement& measured);

/** Returns the same page for a fit. It compares a draw with the measurement and adds the fit's
    report. */
std::string htmlReport(const Measurement& measured, const Room& room, const Response& drawn);
} // namespace tailfit
