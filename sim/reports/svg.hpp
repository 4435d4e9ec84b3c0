// A figure in SVG: a title and a legend, above a grid of panels that each have a vertical axis.
#pragma once

#include <span>
#include <string>
#include <string_view>

#include "sim/reports/xml.hpp"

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
  struct Point {
    double x;
    double y;
  };

  SvgFigure(std::string_view title, std::span<const Key> legend, const Layout& layout);

  // Starts the next panel, whose axis runs from 0 to `most` or more, with a dashed line at 1.
  void add_panel(std::string_view title, double most);

  // These draw in that panel. A viewer shows `tip` under the pointer.
  void line(Point from, Point to, std::string_view colour);
  void dot(Point point, std::string_view colour, std::string_view tip);
  void bar(Point corner, double width, double height, std::string_view colour,
           std::string_view tip);
  // Centred, `depth` pixels below the axis.
  void label(double x, double depth, std::string_view text);
  // The text reads upwards, and ends at the axis.
  void upright_label(double x, std::string_view text);

  [[nodiscard]] std::string text() const { return xml_text(document_); }

 private:
  pugi::xml_node segment(Point from, Point to, std::string_view colour);
  // These take pixels from the figure's top left corner.
  pugi::xml_node rectangle(double x, double y, double width, double height,
                           std::string_view colour);
  pugi::xml_node write(double x, double y, std::string_view text, std::string_view anchor);
  void write_upright(double x, double y, std::string_view text, std::string_view anchor);
  [[nodiscard]] double pixel_y(double value) const;

  Layout layout_;
  std::size_t columns_;
  pugi::xml_document document_;
  pugi::xml_node svg_;

  std::size_t panels_ = 0;
  double left_ = 0;
  double bottom_ = 0;
  double most_ = 1;
};

}  // namespace txc
