#include "sim/suite/plots.hpp"

#include <fmt/format.h>

#include "sim/reports/svg.hpp"

namespace txc {
namespace {

// Okabe and Ito's, which colour-blind readers can tell apart. A protocol always has the same one.
constexpr std::array<std::string_view, 8> kProtocolColours = {
    "#0072b2", "#56b4e9", "#e69f00", "#009e73", "#d55e00", "#cc79a7", "#000000", "#f0e442"};
constexpr std::array<std::string_view, kTimeSplitKeys.size()> kTimeColours = {
    "#0072b2", "#009e73", "#d55e00", "#e69f00", "#cc79a7"};
constexpr SvgFigure::Key kUnsplitTime = {"not split", "#999999"};

constexpr double kBarPitch = 15;
constexpr double kLeastPanelWidth = 240;

std::string_view colour_of_protocol(Protocol protocol) {
  return kProtocolColours.at(static_cast<std::size_t>(protocol) % kProtocolColours.size());
}

const SuiteRow& row_at(const ProgramSummary& program, SuitePoint point) {
  return *std::ranges::find(program.rows, point, &SuiteRow::point);
}

std::string tip_of(SuitePoint point, std::string_view what, double value) {
  return fmt::format("{} with threads={}: {} {:.3f}", name_of(point.protocol), point.threads, what,
                     value);
}

void draw_speedups(SvgFigure& figure, double width, const Suite& suite,
                   const ProgramSummary& program) {
  double most = 0;
  for (const SuiteRow& row : program.rows) most = std::max(most, row.speedup.value_or(0));
  figure.add_panel(program.name, most);

  const double pitch = width / static_cast<double>(suite.threads.size());
  for (std::size_t place = 0; place < suite.threads.size(); ++place) {
    const double x = (static_cast<double>(place) + 0.5) * pitch;
    figure.label(x, 15, std::to_string(suite.threads[place]));
    for (const Protocol protocol : suite.protocols) {
      const SuiteRow& row = row_at(program, {protocol, suite.threads[place]});
      if (!row.speedup) continue;
      const SvgFigure::Point spot{x, *row.speedup};
      const std::optional<double> before =
          place == 0 ? std::nullopt : row_at(program, {protocol, suite.threads[place - 1]}).speedup;
      if (before) figure.line({x - pitch, *before}, spot, colour_of_protocol(protocol));
      figure.dot(spot, colour_of_protocol(protocol), tip_of(row.point, "speedup", spot.y));
    }
  }
}

void draw_time_bar(SvgFigure& figure, double x, const SuiteRow& row) {
  figure.upright_label(x + kBarPitch / 2, name_of(row.point.protocol));
  if (!row.speedup) return figure.label(x + kBarPitch / 2, -4, "×");
  double top = 0;
  const auto stack = [&](const SvgFigure::Key& key, double share) {
    const double height = share / *row.speedup;
    figure.bar({x + 1, top}, kBarPitch - 2, height, key.colour,
               tip_of(row.point, key.label, height));
    top += height;
  };
  const std::optional<TimeShares> shares = row.shares();
  if (!shares) return stack(kUnsplitTime, 1);
  for (std::size_t part = 0; part < kTimeSplitKeys.size(); ++part)
    stack({kTimeSplitKeys[part], kTimeColours[part]}, (*shares)[part]);
}

// The points of each thread count, which stand together.
using BarGroups = std::map<int, std::vector<SuitePoint>>;

void draw_times(SvgFigure& figure, double x, const BarGroups& groups,
                const ProgramSummary& program) {
  double most = 0;
  for (const SuiteRow& row : program.rows) most = std::max(most, 1 / row.speedup.value_or(1));
  figure.add_panel(program.name, most);
  for (const auto& [threads, points] : groups) {
    figure.label(x + kBarPitch * static_cast<double>(points.size()) / 2, 78,
                 std::to_string(threads));
    for (const SuitePoint point : points) {
      draw_time_bar(figure, x, row_at(program, point));
      x += kBarPitch;
    }
    x += kBarPitch;
  }
}

}  // namespace

std::string speedup_plot(const Suite& suite, const SuiteSummary& summary) {
  std::vector<SvgFigure::Key> legend;
  legend.reserve(suite.protocols.size());
  for (const Protocol protocol : suite.protocols)
    legend.push_back({name_of(protocol), colour_of_protocol(protocol)});
  std::vector<ProgramSummary> panels = summary.programs;
  if (panels.size() > 1) panels.push_back(summary.mean);

  const double width = std::max(kLeastPanelWidth, 22 * static_cast<double>(suite.threads.size()));
  SvgFigure figure(fmt::format("Speedup over one thread of {}", name_of(kBaselinePoint.protocol)),
                   legend, {panels.size(), width, 16, "threads", "speedup"});
  for (const ProgramSummary& panel : panels) draw_speedups(figure, width, suite, panel);
  return figure.text();
}

std::string time_plot(const Suite& suite, const SuiteSummary& summary) {
  std::vector<SvgFigure::Key> legend;
  for (std::size_t part = 0; part < kTimeSplitKeys.size(); ++part)
    legend.push_back({kTimeSplitKeys[part], kTimeColours[part]});
  const auto has_unsplit_row = [](const ProgramSummary& program) {
    return std::ranges::any_of(program.rows,
                               [](const SuiteRow& row) { return row.speedup && !row.shares(); });
  };
  if (std::ranges::any_of(summary.programs, has_unsplit_row)) legend.push_back(kUnsplitTime);

  BarGroups groups;
  for (const SuitePoint point : suite.points()) groups[point.threads].push_back(point);
  const double bars = kBarPitch * static_cast<double>(suite.points().size() + groups.size() - 1);
  const double width = std::max(kLeastPanelWidth, bars + kBarPitch);
  SvgFigure figure(
      fmt::format("Time, relative to one thread of {}", name_of(kBaselinePoint.protocol)), legend,
      {summary.programs.size(), width, 78, "threads", "time"});
  for (const ProgramSummary& program : summary.programs)
    draw_times(figure, (width - bars) / 2, groups, program);
  return figure.text();
}

}  // namespace txc
