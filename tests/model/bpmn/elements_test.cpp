#include <fmt/format.h>

#include "model/nets.hpp"
#include "replay/rejected_runs.hpp"

namespace blindfit::testing {
namespace {

std::string boundary(const std::string& host, const std::string& definition, bool interrupts = true) {
    return fmt::format("<boundaryEvent id='B' attachedToRef='{}' cancelActivity='{}'>{}</boundaryEvent>", host,
                       interrupts, definition);
}

std::string subprocess(const std::string& nodes, const std::string& paths) {
    return "<subProcess id='U'><startEvent id='s'/>" + nodes + bpmn_flows(paths) + "</subProcess>";
}

std::string conditional(char from, char to) {
    return fmt::format(
        "<sequenceFlow id='{0}{1}' sourceRef='{0}' targetRef='{1}'>"
        "<conditionExpression>x</conditionExpression></sequenceFlow>",
        from, to);
}

std::string instances(const std::string& attributes, const std::string& count = "") {
    return fmt::format(
        "<multiInstanceLoopCharacteristics {}><loopCardinality>{}</loopCardinality>"
        "</multiInstanceLoopCharacteristics>",
        attributes, count);
}

auto has_no_warning() {
    return ::testing::Not(mentions("warning"));
}

const std::string any_timer = "<timerEventDefinition/>";
const std::string one_timer = "<timerEventDefinition><timeDuration>P1D</timeDuration></timerEventDefinition>";
const std::string inclusive_pair = "<inclusiveGateway id='O'/><inclusiveGateway id='J'/>";

TEST(BpmnElements, InterruptedTaskLeavesNoEvent) {
    const Model model = diagram(bpmn_tasks("abcx") + boundary("b", any_timer), "S>a>b>c>E B>x>c");
    EXPECT_EQ(runs_of(model.net), (Runs{"abc", "axc"}));
    EXPECT_EQ(spell(model.notes),
              "note: m: only the order of steps is checked, so these are passed over: the timers 'B'\n");
}

TEST(BpmnElements, SubprocessCanBeInterruptedAtAnyStep) {
    const std::string nodes = subprocess(bpmn_tasks("ab"), "s>a>b") + bpmn_tasks("xz") + boundary("U", any_timer);
    EXPECT_EQ(runs_of(diagram(nodes, "S>U>z>E B>x>E").net), (Runs{"abz", "x", "ax", "abx"}));
}

TEST(BpmnElements, NonInterruptingEventRepeatsUnlessItsTimerGoesOffOnce) {
    const auto with = [](const std::string& timer, const std::string& paths) {
        return diagram(bpmn_tasks("axy") + boundary("a", timer, false), "S>a>E " + paths);
    };
    EXPECT_EQ(runs_of(with(one_timer, "B>x>y>E").net), (Runs{"a", "axy", "xay", "xya"}));
    EXPECT_THAT(spell(with(one_timer, "B>x>y>E").notes), has_no_warning());
    EXPECT_THAT(spell(with(any_timer, "B>x>y>E").notes), mentions("warning", "'B'", "do not overlap"));
    EXPECT_THAT(spell(with(any_timer, "B>x>y a>y").notes), mentions("warning", "'B'", "at most once"));

    const Model reminders = diagram(bpmn_tasks("ax") + boundary("a", any_timer, false), "S>a>E B>x>E");
    EXPECT_EQ(runs_of(reminders.net, 3), (Runs{"a", "ax", "xa", "axx", "xax", "xxa"}));
    EXPECT_THAT(spell(reminders.notes), has_no_warning());
}

TEST(BpmnElements, VisibleBoundaryEventComesBeforeTheLastRepeat) {
    const std::string nodes =
        "<task id='a' name='a'><standardLoopCharacteristics loopMaximum='2'/></task>"
        "<boundaryEvent id='B' name='b' attachedToRef='a' cancelActivity='false'>" +
        one_timer + "</boundaryEvent>";
    EXPECT_EQ(runs_of(diagram(nodes, "S>a>E B>E", {.visible_events = true}).net),
              (Runs{"a", "aa", "ba", "baa", "aba"}));
}

TEST(BpmnElements, InclusiveBlockIsASmallNetThatReplayFollows) {
    const Model two = diagram(bpmn_tasks("abz") + inclusive_pair, "S>O>a>J>z>E O>b>J");
    EXPECT_EQ(runs_of(two.net), (Runs{"az", "bz", "abz", "baz"}));
    EXPECT_EQ(find_rejected_run(two.net, automaton_of(two.net), default_token_cap).trace, std::nullopt);

    const std::string letters = "abcdefghijklmnop";
    std::string paths = "S>O J>E";
    for (const char letter : letters) {
        paths += fmt::format(" O>{}>J", letter);
    }
    EXPECT_LT(diagram(bpmn_tasks(letters) + inclusive_pair, paths).net.places.size(), 5 * letters.size());
}

TEST(BpmnElements, InclusiveJoinDoesNotWaitForABranchThatLeft) {
    const std::string nodes = bpmn_tasks("abxz") + inclusive_pair + boundary("b", any_timer);
    EXPECT_EQ(runs_of(diagram(nodes, "S>O>a>J>z>E O>b>J B>x>E").net),
              (Runs{"az", "bz", "abz", "baz", "x", "axz", "azx", "xaz"}));
}

TEST(BpmnElements, DefaultFlowIsTakenJustWhenNoConditionHolds) {
    const std::string nodes = "<task id='a' name='a' default='a-d'/>" + bpmn_tasks("bcd") + conditional('a', 'b');
    EXPECT_EQ(runs_of(diagram(nodes + conditional('a', 'c'), "S>a>d").net), (Runs{"ab", "ac", "abc", "acb", "ad"}));
    EXPECT_EQ(runs_of(diagram(nodes, "S>a>d a>c").net), (Runs{"abc", "acb", "acd", "adc"}));
}

TEST(BpmnElements, InstancesAreCountedIfTheFileGivesTheirNumber) {
    const auto task = [](const std::string& marker) {
        return diagram("<task id='a' name='a'>" + marker + "</task>", "S>a>E");
    };
    EXPECT_EQ(runs_of(task(instances("")).net, 3), (Runs{"", "a", "aa", "aaa"}));
    EXPECT_EQ(runs_of(task(instances("", "${3}")).net), Runs{"aaa"});
    EXPECT_EQ(runs_of(task("<standardLoopCharacteristics loopMaximum='2'/>").net), (Runs{"a", "aa"}));
    EXPECT_THAT(spell(task(instances("", "500")).notes), mentions("warning", "any number is assumed"));
}

TEST(BpmnElements, QuantitiesAreReadAsOneWithAWarning) {
    const Model model = diagram("<task id='a' name='a' startQuantity='2'/>", "S>a>E");
    EXPECT_EQ(runs_of(model.net), Runs{"a"});
    EXPECT_THAT(spell(model.notes), mentions("warning", "startQuantity", "'a'"));
}

TEST(BpmnElements, ParallelInstancesOfASubprocessOverlapOnlyIfFewAndCounted) {
    const auto with = [](const std::string& marker) {
        return diagram(subprocess(marker + bpmn_tasks("ab"), "s>a>b"), "S>U>E");
    };
    EXPECT_EQ(runs_of(with(instances("", "2")).net), (Runs{"abab", "aabb"}));
    EXPECT_EQ(runs_of(with(instances("")).net, 4), (Runs{"", "ab", "abab"}));
    EXPECT_THAT(spell(with(instances("")).notes), mentions("warning", "'U'", "one after another"));
    EXPECT_THAT(spell(with(instances("isSequential='true'")).notes), has_no_warning());
}

TEST(BpmnElements, ErrorCancelsTheSubprocessAndReachesItsCatcher) {
    const std::string error = "<errorEventDefinition/>";
    const std::string inner = subprocess(bpmn_tasks("ab") + "<endEvent id='F'>" + error + "</endEvent>", "s>a>F s>b");
    EXPECT_EQ(runs_of(diagram(inner + bpmn_tasks("x") + boundary("U", error), "S>U>E B>x>E").net),
              (Runs{"ax", "abx", "bax"}));
    EXPECT_EQ(runs_of(diagram(inner + bpmn_tasks("x"), "S>U>x>E").net), (Runs{"a", "ab", "ba"}));
}

TEST(BpmnElements, ErrorsWithoutReferencesAreMatchedByTheirDrawnNames) {
    const auto pair = [](char name) {
        return std::pair(fmt::format("<endEvent id='F{0}' name='{0}'><errorEventDefinition/></endEvent>", name),
                         fmt::format("<boundaryEvent id='B{0}' name='{0}' attachedToRef='U'><errorEventDefinition/>"
                                     "</boundaryEvent>",
                                     name));
    };
    const std::string inner = subprocess(
        bpmn_tasks("ab") + "<exclusiveGateway id='X'/>" + pair('1').first + pair('2').first, "s>X>a>F1 X>b>F2");
    EXPECT_EQ(runs_of(diagram(inner + bpmn_tasks("xy") + pair('1').second + pair('2').second, "S>U>E B1>x B2>y").net),
              (Runs{"ax", "by"}));
}

TEST(BpmnElements, EventSubprocessInterruptsOrRunsAlongside) {
    const auto with = [](bool interrupts) {
        const std::string handler = fmt::format(
            "<subProcess id='U' triggeredByEvent='true'><startEvent id='s' isInterrupting='{}'>{}</startEvent>{}{}"
            "</subProcess>",
            interrupts, one_timer, bpmn_tasks("x"), bpmn_flows("s>x"));
        return runs_of(diagram(bpmn_tasks("ab") + handler, "S>a>b>E").net);
    };
    EXPECT_EQ(with(true), (Runs{"ab", "x", "ax", "abx"}));
    EXPECT_EQ(with(false), (Runs{"ab", "xab", "axb", "abx"}));
}

TEST(BpmnElements, EventSubprocessOutlastsAVisibleEndOnlyIfItCouldHaveStartedUnseen) {
    const auto with = [](const std::string& start) {
        const std::string handler = "<subProcess id='U' triggeredByEvent='true'><startEvent id='s' " + start + "/>" +
                                    bpmn_tasks("x") + bpmn_flows("s>x") + "</subProcess>";
        return runs_of(diagram(handler + "<endEvent id='e' name='e'/>", "S>e", {.visible_events = true}).net, 3);
    };
    EXPECT_EQ(with(""), (Runs{"e", "x"}));
    EXPECT_EQ(with("isInterrupting='false'"), (Runs{"e", "xe", "ex", "xxe", "xex", "exx"}));
    EXPECT_EQ(with("isInterrupting='false' name='s'"), (Runs{"e", "sxe", "sex"}));
}

TEST(BpmnElements, CalledProcessTakesThePlaceOfEachCall) {
    const std::string file =
        "<definitions><process id='P'><callActivity id='u' name='u' calledElement='ns:Q'/><callActivity id='v'>"
        "<extensionElements><z:calledElement processId='Q'/></extensionElements></callActivity>" +
        bpmn_flows("u>v") + "</process><process id='Q'>" + bpmn_tasks("ab") + bpmn_flows("a>b") +
        "</process></definitions>";
    EXPECT_EQ(runs_of(model_of(file).net), Runs{"abab"});
    EXPECT_EQ(runs_of(model_of(file, {.net = "Q"}).net), Runs{"ab"});
}

TEST(BpmnElements, NamedEventsAreActivitiesOnRequest) {
    const std::string nodes = bpmn_tasks("a") + "<startEvent id='s' name='x'/><endEvent id='e' name='y'/>";
    EXPECT_EQ(runs_of(diagram(nodes, "s>a>e").net), Runs{"a"});
    EXPECT_EQ(diagram(nodes, "s>a>e").silent_events, (std::vector<std::string>{"x", "y"}));
    EXPECT_EQ(runs_of(diagram(nodes, "s>a>e", {.visible_events = true}).net), Runs{"xay"});
}

Model two_pools(const std::string& first, const std::string& second, const std::string& messages) {
    return model_of("<definitions><collaboration>" + replace_all(bpmn_flows(messages), "sequenceFlow", "messageFlow") +
                        "</collaboration><process id='P'>" + first + "</process><process id='Q'>" + second +
                        "</process></definitions>",
                    {.all_pools = true});
}

TEST(BpmnPools, MessagesStartPoolsAndAreWaitedFor) {
    const std::string desk = bpmn_tasks("az") + bpmn_flows("a>z");
    const std::string expert = "<startEvent id='s'/>" + bpmn_tasks("x") + bpmn_flows("s>x");
    EXPECT_EQ(runs_of(two_pools(desk, expert, "a>s x>z").net), Runs{"axz"});
    EXPECT_EQ(runs_of(two_pools(desk, expert, "a>s").net), (Runs{"axz", "azx"}));
    EXPECT_EQ(runs_of(two_pools(desk, expert, "outside>s").net), (Runs{"xaz", "axz", "azx"}));
    EXPECT_EQ(runs_of(two_pools(desk, expert, "a>s x>a").net), Runs{"xaz"});
    EXPECT_THAT(spell(two_pools(desk, expert, "z>s x>a").notes), mentions("no case can finish", "task 'a'"));
}

TEST(BpmnPools, MessagesThatPileUpAreCappedWithAWarning) {
    const std::string sender = "<task id='a' name='a'><standardLoopCharacteristics/></task>";
    const Model model = two_pools(sender, bpmn_tasks("x"), "a>x");
    EXPECT_THAT(runs_of(model.net), ::testing::IsSupersetOf({"ax", "aaaaax", "axaaaa"}));
    EXPECT_THAT(spell(model.notes), mentions("warning", "at most 3"));
}

TEST(BpmnReview, AllProblemsAreReportedAtOnce) {
    const std::string nodes = bpmn_tasks("a") + "\n<sequenceFlow id='f' sourceRef='a'/>\n<complexGateway id='G'/>\n" +
                              subprocess("<task id='u' name='u' isForCompensation='true'/>", "s>u");
    EXPECT_THAT(diagram_refusal(nodes, "S>a>G>U>E S>G"),
                mentions("m:2: the diagram has 3 problems", "'f' has no target", "Line 3: complexGateway 'G'",
                         "Line 4: task 'u'"));
}

TEST(BpmnReview, DeadlockNamesItsJoin) {
    const std::string nodes = bpmn_tasks("abc") + "<exclusiveGateway id='X'/><parallelGateway id='J'/>";
    EXPECT_THAT(spell(diagram(nodes, "S>X>a>J>c>E X>b>J").notes),
                mentions("warning", "no case can finish", "parallelGateway 'J'"));
    EXPECT_THAT(spell(diagram(nodes, "S>X>a>E X>b>J>c>E X>J").notes),
                mentions("warning", "'b'", "'c'", "can never run", "parallelGateway 'J'"));
}

TEST(BpmnReview, TaskThatNoFlowReachesStaysAnActivity) {
    const Model model = diagram(bpmn_tasks("ax"), "S>a>E x>E");
    EXPECT_EQ(runs_of(model.net), Runs{"a"});
    EXPECT_EQ(model.net.activities(), (std::vector<std::string>{"a", "x"}));
    EXPECT_THAT(spell(model.notes), mentions("warning", "'x' can never run"));
}

TEST(BpmnReview, FlowsThatLookLikeAChoiceAreTakenWithAWarning) {
    const std::string named = "<sequenceFlow name='yes' sourceRef='a' targetRef='b'/>";
    EXPECT_THAT(spell(diagram(bpmn_tasks("abc") + named, "S>a>c").notes), mentions("warning", "'a'", "a choice"));
    EXPECT_THAT(spell(diagram(bpmn_tasks("abc"), "S>a>b>c a>c").notes), mentions("warning", "'a'", "a choice"));
    EXPECT_THAT(spell(diagram(bpmn_tasks("abc"), "S>a>b>E a>c>E").notes), has_no_warning());
}

TEST(BpmnReview, ProcessMapIsRefusedByItsCause) {
    EXPECT_THAT(diagram_refusal(bpmn_tasks("ab"), "S>a>E a>b>a"), mentions("task 'a'", "process map"));
    EXPECT_THAT(diagram_refusal(bpmn_tasks("abc"), "S>a>b>c>E b>a c>a"), mentions("process map"));
}

TEST(BpmnReview, TooManyStatesAreRefusedWithTheLimits) {
    const std::string letters = "abcdefghijk";
    std::string paths = "S>T";
    for (const char letter : letters) {
        paths += fmt::format(" S>{}>E", letter);
    }
    const std::string nodes = bpmn_tasks(letters) + "<endEvent id='T'><terminateEventDefinition/></endEvent>";
    EXPECT_THAT(model_refusal(bpmn_file(nodes + bpmn_flows(paths)), {}, ErrorCode::limit_exceeded),
                mentions("because of endEvent 'T',", "1,000 states", "--silent"));
    const std::string handler =
        "<subProcess id='U' triggeredByEvent='true'><startEvent id='s'/></subProcess><endEvent id='T'/>";
    EXPECT_THAT(
        model_refusal(bpmn_file(bpmn_tasks(letters) + handler + bpmn_flows(paths)), {}, ErrorCode::limit_exceeded),
        mentions("because of subProcess 'U',"));
}

TEST(BpmnReview, FlowWithoutAConditionBesideOneWithItMayBeMeantAsAChoice) {
    const std::string nodes = bpmn_tasks("abcd") + conditional('a', 'b');
    const std::string no = "<sequenceFlow name='no' sourceRef='a' targetRef='c'/>";
    EXPECT_THAT(spell(diagram(nodes + no, "S>a c>d").notes), mentions("warning", "'a' is always taken", "a choice"));
    EXPECT_THAT(spell(diagram(nodes, "S>a>c>d b>d").notes), mentions("warning", "'a' is always taken"));
    EXPECT_THAT(spell(diagram(nodes, "S>a>c>d").notes), has_no_warning());
    EXPECT_THAT(spell(diagram(nodes + conditional('a', 'c'), "S>a b>d c>d").notes), has_no_warning());
}

TEST(BpmnReview, FlowsOutOfATaskThatMeetAtAnExclusiveGatewayLookLikeAChoice) {
    EXPECT_THAT(spell(diagram(bpmn_tasks("abc") + "<exclusiveGateway id='X'/>", "S>a>b>X>E a>c>X").notes),
                mentions("warning", "'a'", "a choice"));
}

TEST(BpmnReview, SplitWithoutItsJoinRunsLaterTasksTwiceWithAWarning) {
    const auto notes = [](const std::string& paths) {
        const std::string gateways =
            "<parallelGateway id='G'/><parallelGateway id='H'/><parallelGateway id='K'/><exclusiveGateway id='X'/>"
            "<exclusiveGateway id='Y'/>";
        return spell(diagram(bpmn_tasks("abc") + gateways + inclusive_pair, paths).notes);
    };
    for (const char* paths :
         {"S>G>a>X>c>E G>b>X", "S>G>a>c>E G>b>c", "S>G>H>a>K>c>E H>b>K G>c", "S>G>a>K>c>E G>b>K G>c"}) {
        EXPECT_THAT(notes(paths), mentions("warning", "branches of 'G' meet again")) << paths;
    }
    EXPECT_THAT(notes("S>O>a>X>c>E O>b>X"), mentions("warning", "branches of 'O' meet again"));
    for (const char* paths : {"S>G>a>K>c>E G>b>K", "S>X>G>a>K>c>Y>E G>b>K Y>X", "S>G>a>J>c>E G>b>J",
                              "S>G>a>K>H>E G>b>K G>c>H", "S>c>G>a>E G>b>E"}) {
        EXPECT_THAT(notes(paths), has_no_warning()) << paths;
    }
}

TEST(BpmnElements, SubprocessOfEventsIsNoActivityUnlessItIsAPlaceholder) {
    const auto with = [](const std::string& nodes, const std::string& paths) {
        return diagram(bpmn_tasks("ab") + replace_all(subprocess(nodes, paths), "id='U'", "id='U' name='u'"),
                       "S>a>U>b>E");
    };
    const Model waiting = with("<intermediateCatchEvent id='w'/><endEvent id='e'/>", "s>w>e");
    EXPECT_EQ(runs_of(waiting.net), Runs{"ab"});
    EXPECT_THAT(spell(waiting.notes), mentions("'u' hold only events"));
    EXPECT_EQ(runs_of(with("<endEvent id='e'><errorEventDefinition/></endEvent>", "s>e").net), Runs{"a"});
    EXPECT_EQ(runs_of(with("", "").net), Runs{"aub"});
    const Model bare = with("<endEvent id='e'/>", "s>e");
    EXPECT_EQ(runs_of(bare.net), Runs{"aub"});
    EXPECT_THAT(spell(bare.notes), has_no_warning());
}

TEST(BpmnReview, DeadlockOnSomePathsNamesItsJoin) {
    const std::string nodes =
        bpmn_tasks("abc") +
        "<inclusiveGateway id='O'/><exclusiveGateway id='X'/><parallelGateway id='G'/><parallelGateway id='J'/>";
    for (const char* paths : {"S>O>a>J>c>E O>b>J", "S>G>a>J>c>E G>X>b>J X>E"}) {
        EXPECT_THAT(spell(diagram(nodes, paths).notes), mentions("warning", "certain paths", "parallelGateway 'J'"));
    }
}

TEST(BpmnReview, WaitingForOneOfSeveralMessagesIsNoDeadlock) {
    const std::string sender = "<exclusiveGateway id='X'/>" + bpmn_tasks("ab") + bpmn_flows("X>a X>b");
    const std::string receiver =
        "<parallelGateway id='G'/><parallelGateway id='J'/><eventBasedGateway id='W'/><exclusiveGateway id='Y'/>" +
        bpmn_tasks("xyz") + bpmn_flows("G>W>x>Y>J>z W>y>Y G>J");
    EXPECT_THAT(spell(two_pools(sender, receiver, "a>x b>y").notes), has_no_warning());
}

TEST(BpmnReview, LeftoversThatAreTiedToNothingAreSkipped) {
    for (const char* leftover :
         {"<sequenceFlow id='z'/>", "<boundaryEvent id='z'/>", "<boundaryEvent id='z' attachedToRef='gone'/>"}) {
        const Model model = diagram(bpmn_tasks("a") + leftover, "S>a>E");
        EXPECT_EQ(sketch(model.net), sketch(diagram(bpmn_tasks("a"), "S>a>E").net));
        EXPECT_THAT(spell(model.notes), mentions("warning", "'z' are tied to nothing"));
    }
    EXPECT_THAT(diagram_refusal(bpmn_tasks("a") + "<boundaryEvent id='z'/>", "S>a>E z>E"), mentions("attached to no"));
}

TEST(BpmnElements, CallMayGiveTheNameOfAnotherProcess) {
    const auto calling = [](const std::string& name) {
        return model_of("<definitions><process id='P' name='Main'><callActivity id='u' name='u' calledElement='" +
                            name + "'/></process><process id='Q' name='Sub'>" + bpmn_tasks("a") +
                            "</process></definitions>",
                        {.net = "P"});
    };
    EXPECT_EQ(runs_of(calling("Sub").net), Runs{"a"});
    EXPECT_THAT(spell(calling("Sub").notes), mentions("'u'", "process with that name"));
    EXPECT_EQ(runs_of(calling("Main").net), Runs{"u"});
}

TEST(BpmnReview, CountedTimerCycleIsExactOnlyForOneRound) {
    const auto with = [](const std::string& cycle, bool interrupts = false) {
        const std::string timer = "<timerEventDefinition><timeCycle>" + cycle + "</timeCycle></timerEventDefinition>";
        return diagram(bpmn_tasks("ax") + boundary("a", timer, interrupts), "S>a>E B>x>E");
    };
    EXPECT_EQ(runs_of(with("R1/PT1H").net), (Runs{"a", "ax", "xa"}));
    EXPECT_THAT(spell(with("R2/PT1H").notes), mentions("warning", "'B'", "set number of times"));
    EXPECT_THAT(spell(with("R2/PT1H", true).notes), has_no_warning());
    EXPECT_THAT(spell(with("R/PT1H").notes), has_no_warning());
}

TEST(BpmnReview, StepsThatBpmnDoesNotAllowSayWhatIsAssumed) {
    const std::string error = "<intermediateThrowEvent id='T'><errorEventDefinition/></intermediateThrowEvent>";
    EXPECT_THAT(spell(diagram(bpmn_tasks("a") + error, "S>a>T>E").notes), mentions("warning", "'T'", "do nothing"));
    EXPECT_THAT(spell(diagram(bpmn_tasks("a") + "<exclusiveGateway id='X'/>", "S>a>X").notes),
                mentions("warning", "'X'", "end there"));
}

TEST(BpmnReview, LinksPairedByTheirDrawnNameBringANote) {
    const std::string links =
        "<intermediateThrowEvent id='T' name='Go'><linkEventDefinition name='1'/></intermediateThrowEvent>"
        "<intermediateCatchEvent id='C' name='Go'><linkEventDefinition name='2'/></intermediateCatchEvent>";
    EXPECT_THAT(spell(diagram(bpmn_tasks("ab") + links, "S>a>T C>b>E").notes), mentions("'Go'", "name drawn"));
}

TEST(BpmnElements, MarkerMayBeGivenByItsType) {
    const auto with = [](const std::string& marker) {
        return runs_of(diagram("<task id='a' name='a'><loopCharacteristics " + marker + "</task>", "S>a>E").net);
    };
    EXPECT_EQ(with("xsi:type='tStandardLoopCharacteristics' loopMaximum='2'/>"), (Runs{"a", "aa"}));
    EXPECT_EQ(with("xsi:type='bpmn2:MultiInstanceLoopCharacteristics'><loopCardinality>2</loopCardinality></"
                   "loopCharacteristics>"),
              Runs{"aa"});
}

}  // namespace
}  // namespace blindfit::testing
