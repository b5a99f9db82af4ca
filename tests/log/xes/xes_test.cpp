#include <fmt/format.h>

#include "input/source.hpp"
#include "log/logs.hpp"

namespace blindfit::testing {
namespace {

std::string step(const std::string& activity, const std::string& lifecycle) {
    return xes_event(activity, xes_attribute("lifecycle:transition", lifecycle));
}

std::string timed(const std::string& activity, const std::string& time) {
    return xes_event(activity, xes_attribute("time:timestamp", time));
}

std::string one_case(const std::string& events) {
    return xes_log(xes_trace("c", events));
}

TEST(Xes, OnlyDirectChildrenOfTracesAndEventsCount) {
    const std::string decoy = xes_attribute("concept:name", "decoy");
    const std::string nested = "<list key='l'><values>" + decoy + "<list key='m'>" + decoy + "</list></values></list>" +
                               "<container key='k'>" + decoy + "</container><int key='n' value='many'/>";
    const std::string file = xes_log("<global scope='event'>" + decoy + "</global>" + decoy +
                                     repeated(xes_trace("c", nested + xes_event("a", nested)), 2));
    EXPECT_EQ(cases_of(file), "c=a c=a");
    EXPECT_EQ(notes_of(file), "");
}

TEST(Xes, PrefixesCommentsAndReferencesAreUnderstood) {
    EXPECT_EQ(cases_of("<!-- x --><!DOCTYPE log SYSTEM 'absent.dtd'><x:log xmlns:x='urn:x'><x:trace><x:event>"
                       "<x:string value=' caf&#233;&#10; &amp; tea' key='concept:name'/></x:event><x:events/>"
                       "</x:trace><x:subtrace/></x:log>"),
              "1=café & tea");
}

TEST(Xes, EachTraceIsOneCase) {
    const std::string file =
        xes_log(xes_trace("c", xes_event("a")) + xes_trace("c", "") + "<trace>" + xes_event("a") + "</trace>");
    EXPECT_EQ(cases_of(file), "c=a c= 3=a");
    EXPECT_EQ(parse_log(file, "f").variants.size(), 2U);
    EXPECT_THAT(notes_of(file), mentions("by position", "no events"));
}

TEST(Xes, ClassifierIsUsedOnlyOnRequest) {
    const std::string file = xes_log(
        "<classifier name='Who' keys=\"'the clerk'\"/><classifier name='Both' keys='concept:name "
        "lifecycle:transition'/>" +
        xes_trace("c",
                  xes_event("a", xes_attribute("the clerk", "x") + xes_attribute("lifecycle:transition", "start")) +
                      xes_event("a", xes_attribute("the clerk", "y"))));
    EXPECT_EQ(cases_of(file), "c=a,a");
    EXPECT_EQ(cases_of(file, {.classifier = "Who"}), "c=x,y");
    EXPECT_EQ(cases_of(file, {.activity_column = "the clerk"}), "c=x,y");
    EXPECT_EQ(cases_of(file, {.classifier = "Both"}), "c=a+start,a+complete");
    EXPECT_THAT(log_refusal(file, {.classifier = "who"}, ErrorCode::invalid_usage), mentions("did you mean 'Who'"));
}

TEST(Xes, CompletionsAreKeptAndTheRestCounted) {
    const std::string file =
        one_case(step("a", "schedule") + step("a", "start") + step("a", "COMPLETE") + xes_event("b"));
    EXPECT_EQ(cases_of(file), "c=a,b");
    EXPECT_THAT(notes_of(file), mentions("note: dropped 2 of 4 events", "--lifecycle all"));
    EXPECT_THAT(notes_of(replace_all(file, "start", "done")), mentions("warning: dropped 2 of 4 events", "'done'"));
    EXPECT_EQ(cases_of(file, {.lifecycle = Lifecycle::all}), "c=a,a,a,b");
    EXPECT_EQ(cases_of(file, {.lifecycle = Lifecycle::label}), "c=a+schedule,a+start,a+COMPLETE,b+complete");
}

TEST(Xes, LogWithNoCompletionKeepsEveryEvent) {
    const std::string file = one_case(step("a", "In Progress") + step("b", "Closed"));
    EXPECT_EQ(cases_of(file), "c=a,b");
    EXPECT_THAT(notes_of(file), mentions("kept every event"));
}

TEST(Xes, FileOrderHoldsUnlessSortingIsAskedFor) {
    const std::string events = timed("a", "2024-03-13T09:00:00.5Z") + timed("b", "2024-03-13T10:00:00+02:00");
    EXPECT_EQ(cases_of(one_case(events)), "c=a,b");
    EXPECT_THAT(notes_of(one_case(events)), mentions("warning: times run backwards", "--sort-by-time"));
    EXPECT_EQ(cases_of(one_case(events), {.sort_by_time = true}), "c=b,a");
    EXPECT_EQ(cases_of(one_case(events + timed("d", "?"))), "c=a,b,d");
    EXPECT_THAT(log_refusal(one_case(events + timed("d", "?")), {.sort_by_time = true}), mentions("no readable time"));
}

TEST(Xes, KeptAttributeComesFromTheTraceElseFromItsEvents) {
    const std::string event = xes_event("a", xes_attribute("site", "inner"));
    const std::string file =
        xes_log(xes_trace("c", xes_attribute("site", "outer") + event) + xes_trace("d", event) + xes_trace("e", ""));
    EXPECT_EQ(cases_of(file, {.kept_columns = {"site"}}), "c[outer]=a d[inner]=a e[]=");
    EXPECT_THAT(log_refusal(file, {.kept_columns = {"Site"}}, ErrorCode::invalid_usage), mentions("mean 'site'"));
}

TEST(Xes, FaultsAreRefusedWithTheirLine) {
    const std::string good = repeated(xes_trace("c", xes_event("a")), 3);
    const std::vector<std::pair<std::string, const char*>> cases{
        {xes_trace("d", xes_event("a") + "<event/>"), "f:5: event 2 of trace 4 has no activity"},
        {xes_trace("d", xes_event("a", xes_attribute("concept:name", "b"))), "f:5: event 1 of trace 4 has two values"},
        {xes_trace("d", xes_event("a", xes_event("b"))), "f:5: an event stands inside"},
        {xes_trace("d", xes_trace("e", "")), "f:5: a trace stands inside"},
        {xes_trace("d", xes_event("R&D")), "f:5: broken XML"},
        {xes_trace("d", xes_event("&e;")), "f:5: broken XML"},
        {xes_trace("d", xes_event("caf\xe9")), "not valid UTF-8"},
        {"</log><log>", "f:5: broken XML"}};
    for (const auto& [trace, cause] : cases) {
        EXPECT_THAT(log_refusal(xes_log(good + trace)), mentions(cause));
    }
    EXPECT_THAT(log_refusal(xes_log("")), mentions("no traces"));
    EXPECT_THAT(log_refusal("<!DOCTYPE log [<!ENTITY e 'x'>]>" + xes_log(good)), mentions("DOCTYPE"));
    EXPECT_THAT(notes_of(xes_log(good + xes_event("a"))), mentions("warning: dropped 1 event outside any trace"));
}

TEST(Xes, LongLogIsReadAcrossPieces) {
    std::string traces;
    std::string expected;
    for (int i = 0; traces.size() < 3 * piece_bytes; ++i) {
        const std::string name = repeated("é", 1 + i % 40);
        traces += xes_trace(std::to_string(i), xes_event(name) + (i % 97 == 0 ? "<!-- </trace> -->" : ""));
        expected += fmt::format("{}{}={}", i == 0 ? "" : " ", i, name);
    }
    EXPECT_TRUE(cases_of(xes_log(traces)) == expected);
    EXPECT_TRUE(cases_of(gzip(xes_log(traces))) == expected);
    EXPECT_THAT(log_refusal(xes_log(traces + "<trace><event/></trace>")),
                mentions(fmt::format("f:{}: ", std::ranges::count(traces, '\n') + 2)));
}

TEST(Xes, UnquotedKeyWithASpaceIsOneIfTheGlobalsDeclareIt) {
    const std::string file = xes_log("<global scope='event'>" + xes_attribute("Step code", "x") +
                                     "</global><classifier name='C' keys='Step code concept:name'/>" +
                                     xes_trace("k", xes_event("a", xes_attribute("Step code", "7"))));
    EXPECT_EQ(cases_of(file, {.classifier = "C"}), "k=7+a");
}

}  // namespace
}  // namespace blindfit::testing
