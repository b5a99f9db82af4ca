#include "model/nets.hpp"

namespace blindfit::testing {
namespace {

const std::string choice_gateways = "<exclusiveGateway id='X' name='ok?'/><exclusiveGateway id='Y'/>";
const std::string parallel_gateways = "<parallelGateway id='A'/><parallelGateway id='B'/>";

TEST(Bpmn, AnyPrefixIsReadAndDecorationIsSkipped) {
    const Model model = model_of(R"(<semantic:definitions xmlns:semantic="urn:x"><semantic:process id="P">
        <semantic:laneSet><semantic:lane id="l" name="Clerk"/></semantic:laneSet>
        <semantic:extensionElements><x:task id="decoy" name="decoy"/></semantic:extensionElements>
        <semantic:textAnnotation id="t"/><semantic:association id="as" sourceRef="t" targetRef="a"/>
        <semantic:dataObject id="d" name="form"/><semantic:startEvent id="S" name="order arrives"/>
        <semantic:userTask id="a" name=" check&#10;order "><semantic:outgoing>wrong</semantic:outgoing>
        </semantic:userTask><semantic:sequenceFlow id="f" sourceRef="S" targetRef="a"/>
        </semantic:process><bpmndi:BPMNDiagram/></semantic:definitions>)");
    EXPECT_EQ(model.format, "BPMN");
    EXPECT_EQ(runs_of(model.net, 20), Runs{"check order"});
}

TEST(Bpmn, EveryKindOfTaskIsAnActivity) {
    for (const std::string kind : {"task", "userTask", "serviceTask", "manualTask", "scriptTask", "sendTask",
                                   "receiveTask", "businessRuleTask", "callActivity", "subProcess"}) {
        EXPECT_EQ(runs_of(diagram("<" + kind + " id='a' name='a'/>", "S>a>E").net), Runs{"a"}) << kind;
    }
}

TEST(Bpmn, NamelessTaskIsSilentWithAWarning) {
    const Model model = diagram(bpmn_tasks("a") + "<task id='blank' name=' '/>", "S>a>blank>E");
    EXPECT_EQ(runs_of(model.net), Runs{"a"});
    EXPECT_THAT(spell(model.notes), mentions("warning", "'blank'", "silent"));
}

TEST(Bpmn, AnyFlowInStartsATaskAndAllFlowsOutAreTaken) {
    EXPECT_EQ(runs_of(diagram(bpmn_tasks("abc") + choice_gateways, "S>X>a>c>E X>b>c").net), (Runs{"ac", "bc"}));
    EXPECT_EQ(runs_of(diagram(bpmn_tasks("abc"), "S>a>b>E a>c>E").net), (Runs{"abc", "acb"}));
}

TEST(Bpmn, EventBasedGatewayIsAChoiceOfSilentEvents) {
    const std::string nodes =
        "<eventBasedGateway id='G'/><intermediateCatchEvent id='m' name='paid'/><intermediateCatchEvent id='t'/>";
    EXPECT_EQ(runs_of(diagram(bpmn_tasks("ab") + nodes, "S>G>m>a>E G>t>b>E").net), (Runs{"a", "b"}));
}

TEST(Bpmn, LoopMarkersRepeatATask) {
    const auto looping = [](const std::string& attributes) {
        const std::string task = "<task id='a' name='a'><standardLoopCharacteristics " + attributes + "/></task>";
        return runs_of(diagram(task + bpmn_tasks("b"), "S>a>b>E").net, 3);
    };
    EXPECT_EQ(looping(""), (Runs{"ab", "aab"}));
    EXPECT_EQ(looping("testBefore='true'"), (Runs{"b", "ab", "aab"}));
}

TEST(Bpmn, LinkEventsActAsAFlow) {
    const std::string links =
        "<intermediateThrowEvent id='go'><linkEventDefinition name='L'/></intermediateThrowEvent>"
        "<intermediateCatchEvent id='come'><linkEventDefinition name='L'/></intermediateCatchEvent>";
    EXPECT_EQ(runs_of(diagram(bpmn_tasks("ab") + links, "S>a>go come>b>E").net), Runs{"ab"});
    EXPECT_THAT(diagram_refusal(bpmn_tasks("a") + links.substr(0, links.find("<intermediateCatch")), "S>a>go"),
                mentions("'go'", "catching link event called 'L'"));
}

TEST(Bpmn, TerminateEventStopsTheOtherBranches) {
    const std::string nodes = bpmn_tasks("ab") + "<endEvent id='T'><terminateEventDefinition/></endEvent>";
    EXPECT_EQ(runs_of(diagram(nodes + choice_gateways, "S>X>a>T X>b>E").net), (Runs{"a", "b"}));
    EXPECT_EQ(runs_of(diagram(nodes + parallel_gateways, "S>A>a>T A>b>E").net), (Runs{"a", "ab", "ba"}));
}

TEST(Bpmn, SubprocessEndsWhenAllItsBranchesHave) {
    const auto inner = [](const std::string& paths) {
        return bpmn_tasks("z") + "<subProcess id='sub' name='x'><startEvent id='s'/>" + bpmn_tasks("ab") +
               bpmn_flows(paths) + "</subProcess>";
    };
    EXPECT_EQ(runs_of(diagram(inner("s>a>b"), "S>sub>z>E").net), Runs{"abz"});
    EXPECT_EQ(runs_of(diagram(inner("s>a s>b"), "S>sub>z>E").net), (Runs{"abz", "baz"}));
}

TEST(Bpmn, SeveralStartEventsAreAlternatives) {
    const Model model = diagram(bpmn_tasks("ab") + "<startEvent id='S2'/>", "S>a>E S2>b>E");
    EXPECT_EQ(runs_of(model.net), (Runs{"a", "b"}));
    EXPECT_THAT(spell(model.notes), mentions("just one of the start events"));
}

TEST(Bpmn, OneOfSeveralPoolsIsChosenByIdOrName) {
    const std::string file =
        "<definitions><collaboration><participant name='Shop' processRef='p'/><participant name='Bank' "
        "processRef='q'/><messageFlow sourceRef='a' targetRef='b'/></collaboration><process id='empty'/>"
        "<process id='p'><task id='a' name='a'/></process><process id='q'><task id='b' name='b'/></process>"
        "</definitions>";
    EXPECT_THAT(model_refusal(file), mentions("'p' ('Shop') with 'a'; 'q' ('Bank') with 'b'", "--net", "--all-pools"));
    EXPECT_THAT(model_refusal(file, {.net = "empty"}), mentions("no process is called 'empty'"));
    EXPECT_EQ(runs_of(model_of(file, {.net = "p"}).net), Runs{"a"});
    EXPECT_EQ(runs_of(model_of(file, {.net = "Bank"}).net), Runs{"b"});
    EXPECT_THAT(spell(model_of(file, {.net = "p"}).notes), mentions("message flows are ignored"));
}

TEST(Bpmn, WhatHasNoExactTranslationIsRefusedByElementAndId) {
    const std::vector<std::array<const char*, 3>> cases{
        {"<complexGateway id='x'/>", "S>a>x S>x>E", "complexGateway 'x'"},
        {"<task id='x' isForCompensation='true'/>", "S>a>E", "task 'x' is for compensation"},
        {"<adHocSubProcess id='x'><task id='y'/></adHocSubProcess>", "S>a>x>E", "adHocSubProcess 'x'"},
        {"<callActivity id='x' calledElement='P'/>", "S>a>x>E",
         "callActivity 'x' calls the process 'P' that it is part of"},
        {"<eventBasedGateway id='x' eventGatewayType='Parallel'/>", "S>x>a>E", "eventBasedGateway 'x'"}};
    for (const auto& [nodes, paths, cause] : cases) {
        EXPECT_THAT(diagram_refusal(bpmn_tasks("a") + nodes, paths), mentions("m:1: ", cause));
    }
}

TEST(Bpmn, BrokenGraphsAreRefused) {
    const std::vector<std::array<const char*, 3>> cases{
        {"<sequenceFlow id='x' sourceRef='a'/>", "S>a>E", "sequenceFlow 'x' has no target"},
        {"<sequenceFlow id='x' targetRef='a'/>", "S>a>E", "sequenceFlow 'x' has no source"},
        {"", "S>a>gone", "sequenceFlow 'a-gone' has the target 'gone'"},
        {"", "S>a>S", "enters a start event"},
        {"", "S>a>a", "never ends"},
        {"<endEvent id='a'/>", "S>a>E", "the id of an earlier element"}};
    for (const auto& [nodes, paths, cause] : cases) {
        EXPECT_THAT(diagram_refusal(bpmn_tasks("a") + nodes, paths), mentions(cause));
    }
    EXPECT_THAT(model_refusal(bpmn_file("")), mentions("no process with any content"));
    EXPECT_THAT(model_refusal(bpmn_file(bpmn_tasks("a") + bpmn_flows("S>a>E")), {.final_marking = {{"E", 1}}}),
                mentions("no places to mark"));
}

TEST(Bpmn, OnlySilentStepsThatDecideSomethingRemain) {
    const std::string tasks = bpmn_tasks("abcd");
    EXPECT_EQ(count_silent(diagram(tasks, "S>a>b>c>d>E").net), 0U);
    EXPECT_EQ(count_silent(diagram(tasks + choice_gateways, "S>a>X>b>Y>d>E X>c>Y").net), 0U);
    EXPECT_EQ(count_silent(diagram(tasks + parallel_gateways, "S>a>A>b>B>d>E A>c>B").net), 0U);
    EXPECT_EQ(count_silent(diagram(tasks + parallel_gateways, "S>A>a>b>B>E A>c>d>B").net), 0U);
    EXPECT_EQ(count_silent(diagram(tasks + choice_gateways, "S>a>Y>b>X>d>E X>c>Y").net), 0U);
    EXPECT_EQ(count_silent(diagram(tasks + choice_gateways, "S>a>X>b>c>Y>d>E X>Y").net), 1U);
    EXPECT_EQ(count_silent(diagram(tasks, "S>a>b>c>d>E", {.silent_labels = {"b"}}).net), 0U);
}

TEST(Bpmn, TooManyElementsAreRefused) {
    std::string nodes = bpmn_tasks("a");
    for (std::size_t i = 0; i < max_model_elements; ++i) {
        nodes += "<endEvent id='" + std::to_string(i) + "'/>";
    }
    EXPECT_THAT(model_refusal(bpmn_file(nodes + bpmn_flows("S>a>E")), {}, ErrorCode::limit_exceeded),
                mentions("10000 nodes and flows"));
}

}  // namespace
}  // namespace blindfit::testing
