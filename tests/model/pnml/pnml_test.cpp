#include <fmt/format.h>

#include "model/nets.hpp"

namespace blindfit::testing {
namespace {

const std::string plain_pnml = R"(<pnml><net id="n">
<place id="i"><initialMarking><text>1</text></initialMarking></place><place id="p"/><place id="o"/>
<transition id="t"><name><text>a</text></name></transition><transition id="u" name="b"/>
<arc id="x" source="i" target="t"></arc><arc source="t" target="p"/>
<arc source="p" target="u"/><arc source="u" target="o"/>
<finalmarkings><marking><place idref="p"><text>0</text></place><place idref="o"><text>1</text></place></marking>
</finalmarkings></net></pnml>)";
const std::string plain_sketch = "i | a: i > p | b: p > o | o";
const std::string name_of_t = "<name><text>a</text></name>";
const std::string one_token = "<initialMarking><text>1</text></initialMarking>";

std::string edited(std::string_view from, std::string_view to) {
    return replace_all(plain_pnml, from, to);
}

std::string with_nodes(const std::string& nodes) {
    return edited("</net>", nodes + "</net>");
}

/// `rest` stands after the attributes of the first arc, and closes its start tag.
std::string with_arc(const std::string& rest) {
    return edited(R"(target="t">)", "target='t' " + rest);
}

std::string with_labels(const std::string& first, const std::string& second) {
    return replace_all(edited(">a<", ">" + first + "<"), R"(name="b")", "name='" + second + "'");
}

std::string sketch_of(const std::string& file, const ModelOptions& options = {}) {
    return sketch(model_of(file, options).net);
}

std::string notes_of(const std::string& file) {
    return spell(model_of(file).notes);
}

TEST(Pnml, PlainNetNeedsNoNote) {
    EXPECT_EQ(sketch_of(plain_pnml), plain_sketch);
    EXPECT_EQ(notes_of(plain_pnml), "");
}

TEST(Pnml, PagesAndReferencesAddNoNodes) {
    const std::string file = edited(R"(<arc source="p" target="u"/>)", R"(<page id="g"><page id="h">
        <arc source="r2" target="ru"/><referencePlace id="r2" ref="r1"/></page></page>
        <page id="k"><referencePlace id="r1" ref="p"/><referenceTransition id="ru" ref="u"/></page>)");
    EXPECT_EQ(sketch_of(file), plain_sketch);
    EXPECT_THAT(model_refusal(replace_all(file, R"( ref="p")", " ref='r2'")), mentions("closes a cycle"));
    EXPECT_THAT(model_refusal(replace_all(file, R"( ref="u")", " ref='p'")), mentions("'ru'", "does not exist"));
}

TEST(Pnml, OneOfSeveralNetsMustBeChosen) {
    const std::string other = "<net id='sub'><place id='p'/><transition id='v' name='z'/></net>";
    for (const std::string& file :
         {edited("</pnml>", other + "</pnml>"), with_nodes("<page id='sub'>" + other + "</page>")}) {
        EXPECT_THAT(model_refusal(file), mentions("'n', 'sub'", "--net"));
        EXPECT_EQ(sketch_of(file, {.net = "n"}), plain_sketch);
    }
}

TEST(Pnml, ValuesAreFoundWhereEachToolKeepsThem) {
    for (const std::string& file :
         {edited(name_of_t, "<name><value>a</value></name>"),
          edited(name_of_t, "<name><text><![CDATA[a]]></text></name><toolspecific activity='not $invisible$'/>"),
          edited(name_of_t, name_of_t + "<toolspecific tool='ProM'><logevent/></toolspecific>"),
          edited(one_token, "<initialMarking><value> Default, 1,Red,0 </value></initialMarking>"),
          edited(">" + one_token, " initialMarking='1'>"),
          edited(one_token, one_token + "<capacity><value>0</value></capacity>"),
          with_arc("type='timed' inscription='[0,inf)'>"), with_arc("><arctype><text>normal</text></arctype>")}) {
        EXPECT_EQ(sketch_of(file), plain_sketch) << file;
        EXPECT_EQ(notes_of(file), "") << file;
    }
}

TEST(Pnml, EveryMarkOfSilenceIsRead) {
    for (const std::string& content :
         {name_of_t + "<toolspecific activity='$invisible$'/>", std::string(), std::string("<name><text/></name>"),
          name_of_t + "<toolspecific><property key='invisible'>true</property></toolspecific>"}) {
        EXPECT_EQ(sketch_of(edited(name_of_t, content)), "i | _: i > p | b: p > o | o") << content;
    }
    EXPECT_EQ(sketch_of(edited(R"(name="b")", "name='b' invisible='true'")), "i | a: i > p | _: p > o | o");
}

TEST(Pnml, LabelThatLooksSilentStaysVisibleUntilTheUserSaysOtherwise) {
    for (const std::string label : {"tau", "INVISIBLE skip", "t0"}) {
        const std::string file = with_labels(label, "b");
        EXPECT_EQ(count_silent(model_of(file).net), 0U);
        EXPECT_THAT(notes_of(file), mentions("warning", label, "--silent"));
        EXPECT_EQ(sketch_of(file, {.silent_labels = {label}}), "i | _: i > p | b: p > o | o");
    }
    EXPECT_THAT(model_refusal(plain_pnml, {.silent_labels = {"c"}}), mentions("no activity is called 'c'"));
}

TEST(Pnml, LabelsLoseOddWhiteSpaceButKeepTheirCase) {
    const std::string spaced = with_labels(" a\n  b", "a b");
    EXPECT_EQ(model_of(spaced).net.activities(), std::vector<std::string>{"a b"});
    EXPECT_THAT(notes_of(spaced), mentions("warning", "white space"));
    EXPECT_EQ(sketch_of(with_labels("a\\nb", "b")), "i | a b: i > p | b: p > o | o");
    EXPECT_EQ(sketch_of(with_labels("B", "b")), "i | B: i > p | b: p > o | o");
    EXPECT_THAT(notes_of(with_labels("B", "b")), mentions("letter case"));
}

TEST(Pnml, LifecycleSuffixIsDroppedOnlyIfAllAreCompletions) {
    const std::string completions = with_labels("a+complete", "b+COMPLETE");
    EXPECT_EQ(sketch_of(completions), plain_sketch);
    EXPECT_THAT(notes_of(completions), mentions("dropped the suffix"));
    EXPECT_EQ(model_of(completions, {.literal_labels = true}).net.activities()[0], "a+complete");
    const Model mixed = model_of(with_labels("a+start", "a+complete"));
    EXPECT_TRUE(mixed.lifecycle_labels);
    EXPECT_EQ(mixed.net.activities(), (std::vector<std::string>{"a+complete", "a+start"}));
    EXPECT_THAT(notes_of(with_labels("a+complete", "b")), mentions("warning", "but not 'b'"));
}

TEST(Pnml, PlaceAndTransitionMayShareAnId) {
    EXPECT_EQ(sketch_of(edited(R"("u")", R"("o")")), plain_sketch);
    EXPECT_EQ(sketch_of(edited(R"("t")", R"("i")")), plain_sketch);
    EXPECT_EQ(sketch_of(edited(R"("t")", R"("o")")), plain_sketch);
}

TEST(Pnml, AbsentMarkingsAreInferredOrAskedFor) {
    const std::string unmarked = edited("<text>1</text>", "<text>0</text>");
    EXPECT_EQ(sketch_of(unmarked), plain_sketch);
    EXPECT_THAT(notes_of(unmarked), mentions("inferred one token in 'i'", "inferred one token in 'o'"));
    const std::string forked = replace_all(unmarked, "</net>", "<place id='q'/><arc source='u' target='q'/></net>");
    EXPECT_THAT(model_refusal(forked), mentions("'o', 'q'", "--final-marking"));
    EXPECT_EQ(sketch_of(forked, {.initial_marking = {{"i", 2}}, .final_marking = {{"o", 2}, {"q", 2}}}),
              "2*i | a: i > p | b: p > o q | 2*o 2*q");
    EXPECT_THAT(model_refusal(replace_all(unmarked, "</net>", "<arc source='u' target='i'/></net>")),
                mentions("--initial-marking"));
    EXPECT_THAT(model_refusal(plain_pnml, {.final_marking = {{"z", 1}}}), mentions("no place is called 'z'"));
    EXPECT_EQ(sketch_of(replace_all(unmarked, R"(<place id="p"/>)",
                                    "<place id='p'><finalMarking><text>1</text></finalMarking></place>")),
              "i | a: i > p | b: p > o | p");
}

TEST(Pnml, StatedEmptyFinalMarkingHoldsWhereNoPlaceIsASink) {
    const std::string open_ended = edited(R"(<arc source="u" target="o"/>)", "");
    const std::string empty = replace_all(open_ended, R"(<place idref="o"><text>1</text></place>)", "");
    EXPECT_EQ(runs_of(model_of(empty).net), Runs{"ab"});
    EXPECT_EQ(runs_of(model_of(open_ended, {.final_marking = {{"o", 0}}}).net), Runs{"ab"});
    EXPECT_THAT(model_refusal(replace_all(empty, "finalmarkings", "other")), mentions("no final marking"));
}

TEST(Pnml, OneOfSeveralFinalMarkingsMustBeChosen) {
    const std::string file =
        edited("</marking>", "</marking><marking><place idref='p'><text>1</text></place></marking>");
    EXPECT_THAT(model_refusal(file), mentions("several final markings", "'o=1'", "'p=1'"));
    EXPECT_EQ(sketch_of(file, {.final_marking = {{"o", 1}}}), plain_sketch);
}

TEST(Pnml, WeightsAreHonoured) {
    for (const char* rest : {"><inscription><text>2</text></inscription>", "weight='2' inscription='[0,inf)'>",
                             "><inscription><value>Default,2</value></inscription>"}) {
        EXPECT_EQ(sketch_of(with_arc(rest)), "i | a: 2*i > p | b: p > o | o") << rest;
    }
    for (const std::string weight : {"0", "-1", "1.5", "1,5", "x"}) {
        EXPECT_THAT(model_refusal(with_arc("weight='" + weight + "'>")), mentions("m:4: arc 'x'", weight));
    }
    EXPECT_THAT(notes_of(with_nodes("<arc source='t' target='p'/>")), mentions("warning", "added up"));
}

TEST(Pnml, GuardsAreIgnoredWithAWarning) {
    const std::string file = edited(R"(name="b")", "name='b' guard='x &gt; 1'");
    EXPECT_EQ(sketch_of(file), plain_sketch);
    EXPECT_THAT(notes_of(file), mentions("warning", "guards of 'u'"));
}

TEST(Pnml, OtherKindsOfNetAndBrokenOnesAreRefusedByName) {
    const std::vector<std::pair<std::string, const char*>> cases{
        {with_arc("><arctype><text>inhibitor</text></arctype>"), "arc 'x' from 'i' to 't' is of the kind 'inhibitor'"},
        {with_arc("><type value='RESET'/>"), "'RESET'"},
        {with_arc("><type><text>biflow</text></type>"), "'biflow'"},
        {with_arc("type='tapnInhibitor'>"), "an inhibitor arc"},
        {with_arc("type='transport'>"), "'transport'"},
        {with_arc("type='timed' inscription='[1,3]'>"), "time interval"},
        {edited(one_token, "<hlinitialMarking/>"), "hlinitialMarking"},
        {edited(one_token, "<capacity><value>3</value></capacity>"), "capacity '3'"},
        {edited(one_token, "<initialMarking><value>Default,1,Red,1</value></initialMarking>"), "second colour"},
        {edited(R"(id="n")", "type='http://www.pnml.org/version-2009/grammar/symmetricnet'"), "high-level"},
        {with_nodes("<arc id='y' source='t' target='z'/>"), "arc 'y' from 't' to 'z': no place or transition"},
        {with_nodes("<arc id='y' source='i' target='o'/>"), "arc 'y' from 'i' to 'o' joins two places"},
        {with_nodes("<arc id='y' source='t' target='u'/>"), "joins two transitions"},
        {with_nodes("<arc id='y' source='t'/>"), "arc 'y'"},
        {with_nodes("<place id='p'/>"), "place 'p' has the id of an earlier one"},
        {with_nodes("<transition id='t'/>"), "transition 't' has the id of an earlier one"},
        {with_nodes("<place/>"), "has no id"},
        {edited(R"(idref="p")", "idref='z'"), "names no place"},
        {with_labels("", ""), "no visible transition"},
        {"<pnml><net/></pnml>", "no net with any content"}};
    for (const auto& [file, cause] : cases) {
        EXPECT_THAT(model_refusal(file), mentions(cause));
    }
}

TEST(Pnml, NetsPastTheLimitsAreRefused) {
    const auto with_many = [](const char* pattern, std::size_t count) {
        std::string nodes;
        for (std::size_t i = 0; i < count; ++i) {
            nodes += fmt::format(fmt::runtime(pattern), i);
        }
        return with_nodes(nodes);
    };
    EXPECT_EQ(model_of(with_many("<place id='{}'/>", max_places - 3)).net.places.size(), max_places);
    const std::vector<std::pair<std::string, const char*>> cases{
        {with_many("<place id='{}'/>", max_places - 2), "2000 places"},
        {with_many("<transition id='{}'/>", max_transitions), "2000 transitions"},
        {with_many("<arc source='i' target='t'/>", max_arcs), "20000 arcs"},
        {with_arc("weight='33'>"), "the limit is 32"},
        {edited("<text>1</text>", "<text>99999999999999999999999</text>"), "the limit is 32"}};
    for (const auto& [file, cause] : cases) {
        EXPECT_THAT(model_refusal(file, {}, ErrorCode::limit_exceeded), mentions(cause));
    }
}

}  // namespace
}  // namespace blindfit::testing
