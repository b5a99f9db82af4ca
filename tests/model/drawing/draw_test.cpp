#include "model/drawing/draw.hpp"

#include "model/nets.hpp"

namespace blindfit::testing {
namespace {

PetriNet one_step(const std::string& label) {
    return {{{"in", 1, 0}, {"<out>", 0, 1}}, {{"t", label, {{PlaceId{0}, 7}}, {{PlaceId{1}}}}}};
}

TEST(Draw, LabelsStayText) {
    const std::string svg = draw_svg(one_step("<script>\\N &lt;\""));
    EXPECT_THAT(svg, ::testing::StartsWith("<svg"));
    EXPECT_THAT(svg, mentions(">&#60;script&#62;\\N &#38;lt;&#34;</text>", "place &#60;out&#62;"));
    EXPECT_THAT(svg, ::testing::Not(mentions("<script")));
}

TEST(Draw, WeightsAndFiguresAreShown) {
    const PlaceFigures figures{.missing = {3, 0}, .remaining = {0, 5}};
    EXPECT_THAT(draw_svg(one_step("=1+1"), &figures), mentions(">=1+1<", ">7<", ">−3<", ">+5<", "3 missing"));
}

TEST(Draw, GivesUpAtTheTimeLimit) {
    PetriNet tangle{std::vector<Place>(400)};
    for (std::uint32_t i = 0; i < 2000; ++i) {
        tangle.transitions.push_back({"t", "a", {{PlaceId{i % 400}}}, {{PlaceId{i * i % 397}}}});
    }
    EXPECT_THAT(error_of(ErrorCode::limit_exceeded, [&] { return draw_svg(tangle, nullptr, {}); }),
                mentions("did not finish"));
}

}  // namespace
}  // namespace blindfit::testing
