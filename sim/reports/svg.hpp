// A figure in SVG: a title and a legend, above a grid of panels that each have a vertical axis.
#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace txc {

class SvgFigure {
 public:
  struct Key {
    std::string_view label;
    std::string_view colour;
  };
  struct Layout {
    std::size_t panels;
    double panel_width;
    double label_height;  // below each panel
    std::string_view x_title;
    std::string_view y_title;
  };
  // x is in pixels from the panel's left edge, and y in the units of its axis.
  struct Spot {
    double x;
    double y;
  };

  SvgFigure(std::string_view title, std::span<const Key> legend, const Layout& layout);

  // Starts the next panel, whose axis runs from 0 to `most` or more, with a dashed line at 1.
  void add_panel(std::string_view title, double most);

  // These draw in that panel. A viewer shows `tip` under the pointer.
  void line(Spot from, Spot to, std::string_view colour);
  void dot(Spot spot, std::string_view colour, std::string_view tip);
  void bar(Spot corner, double width, double height, std::string_view colour, std::string_view tip);
  // Centred, `depth` pixels below the axis.
  void label(double x, double depth, std::string_view text);
  // It runs upwards, and ends at the axis.
  void upright_label(double x, std::string_view text);

  [[nodiscard]] std::string text() const;

 private:
  void write(double x, double y, std::string_view text, std::string_view anchor,
             std::string_view style = "");
  void write_upright(double x, double y, std::string_view text, std::string_view anchor);
  [[nodiscard]] double pixel_y(double value) const;

  Layout layout_;
  std::size_t columns_;
  double width_;
  std::string body_;

  std::size_t panels_ = 0;
  double left_ = 0;
  double bottom_ = 0;
  double most_ = 1;
};

}  // namespace txc
