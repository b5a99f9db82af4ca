#include <fmt/format.h>

#include "log/logs.hpp"

namespace blindfit::testing {
namespace {

/// Each row is an activity, a type and an outcome. It takes a minute, and begins as the one before it ends.
std::string history(const std::string& headers, const std::vector<std::string>& rows) {
    std::string text = headers + '\n';
    for (std::size_t at = 0; at < rows.size(); ++at) {
        text += fmt::format("7,{},2024-03-13T14:{:02}:00Z,2024-03-13T14:{:02}:00Z\n", rows[at], at, at + 1);
    }
    return text;
}

const std::string camunda_7 = "PROC_INST_ID_,ACT_NAME_,ACT_TYPE_,ACT_INST_STATE_,START_TIME_,END_TIME_";

TEST(Engines, OnlyCompletedTasksCountInEveryForm) {
    for (const std::string& file :
         {history(camunda_7, {"Received,messageStartEvent,4", "a,userTask,4", "x,userTask,2", "Late,boundaryTimer,4",
                              "Ok?,exclusiveGateway,4", ",serviceTask,4", "b,serviceTask,1", "b,multiInstanceBody,4",
                              "Part,subProcess,4", "c,callActivity,0", "NULL,noneEndEvent,1"}),
          history("case_id,activity,act_type_,act_inst_state_,start,end",
                  {"a,task,4.0", "x,task,2E+00", "b,task,4.0", "c,task,1.0"}),
          history("processInstanceId,activityName,activityType,canceled,startTime,endTime",
                  {"a,userTask,false", "x,userTask,True", "Wait,intermediateTimer,false", "b,sendTask,FALSE",
                   "c,task,false"}),
          history("PROC_INST_ID_,NAME_,TASK_DEF_KEY_,DELETE_REASON_,START_TIME_,END_TIME_",
                  {"a,t1,completed", "x,t2,deleted", "b,t3,completed", "c,t4,completed"}),
          history("PROC_INST_ID_,ACT_NAME_,ACT_TYPE_,DELETE_REASON_,START_TIME_,END_TIME_",
                  {"a,userTask,", "yes,sequenceFlow,", "x,userTask,boundary event (late)", "b,userTask,NULL",
                   "c,scriptTask,"}),
          history("processInstanceId,activityName,activityType,deleteReason,startTime,endTime",
                  {"a,userTask,", ",sequenceFlow,", "x,userTask,Change activity to b", "b,userTask,", "c,userTask,"}),
          history("processInstanceKey,flowNodeName,type,state,startDate,endDate",
                  {"Go,START_EVENT,COMPLETED", "a,USER_TASK,COMPLETED", "x,USER_TASK,TERMINATED",
                   "b,SERVICE_TASK,COMPLETED", "b,MULTI_INSTANCE_BODY,COMPLETED", "c,TASK,COMPLETED",
                   "y,USER_TASK,ACTIVE"}),
          history("value.processInstanceKey,value.elementId,value.bpmnElementType,intent,x,timestamp",
                  {"p,PROCESS,ELEMENT_ACTIVATED", "a,SERVICE_TASK,ELEMENT_ACTIVATED", "a,,COMPLETED",
                   "a,SERVICE_TASK,COMPLETE_ELEMENT", "a,SERVICE_TASK,ELEMENT_COMPLETING",
                   "a,SERVICE_TASK,ELEMENT_COMPLETED", "f,SEQUENCE_FLOW,SEQUENCE_FLOW_TAKEN",
                   "x,USER_TASK,ELEMENT_TERMINATED", "b,TASK,ELEMENT_COMPLETED", "c,TASK,ELEMENT_COMPLETED",
                   "p,PROCESS,ELEMENT_COMPLETED"})}) {
        expect_in_order(file, "7=a,b,c");
    }
}

TEST(Engines, OptionsBringBackWhatIsLeftOut) {
    const std::string file = history(camunda_7, {"Go,startEvent,4", "a,userTask,4", "x,userTask,2"});
    EXPECT_THAT(notes_of(file), mentions("Camunda 7", "'cancelled'", "1 row, first on line 2"));
    EXPECT_EQ(cases_of(file, {.lifecycle = Lifecycle::all}), "7=a,x");
    EXPECT_EQ(cases_of(file, {.lifecycle_column = "none"}), "7=Go,a,x");
    EXPECT_EQ(cases_of(file, {.lifecycle_column = "ACT_INST_STATE_"}), "7=a");
    EXPECT_EQ(cases_of(file, {.activity_map = {{"Go", "Go"}}}), "7=Go,a");
    EXPECT_EQ(outline(read_log_files(std::vector<File>{{"f", file}}, {}, {.activities = {"Go", "a"}})), "7=Go,a");
    EXPECT_EQ(cases_of(history(camunda_7, {"x,userTask,2"})), "7=");
}

TEST(Engines, AnOpenUserTaskIsRunningWork) {
    expect_in_order(
        "processInstanceKey,task,state,creationDate,completionDate\n7,a,COMPLETED,2024-03-13 09:00,2024-03-13 "
        "14:00\n7,b,CREATED,2024-03-13 14:00,\n",
        "7=a");
}

TEST(Engines, FlowablesOrderSettlesWorkOfOneInstant) {
    expect_in_order(
        "PROC_INST_ID_,ACT_NAME_,ACT_TYPE_,TRANSACTION_ORDER_,START_TIME_,END_TIME_\n"
        "7,c,serviceTask,4,2024-03-13 14:00,2024-03-13 14:00\n7,b,serviceTask,2,2024-03-13 14:00,2024-03-13 14:00\n"
        "7,a,userTask,9,2024-03-13 13:00,2024-03-13 14:00\n",
        "7=a,b,c");
}

TEST(Engines, LikeHeadersInOtherLogsMeanNothing) {
    expect_in_order(
        history("case,activity,Activity Type,Cancelled,start,end", {"a,Event,true", "b,Payment Gateway,true"}),
        "7=a,b");
    expect_in_order(history("processInstanceId,activity,activityType,cancelled,start,end",
                            {"a,Business process,true", "b,Event,true"}),
                    "7=a,b");
    expect_in_order(history("processInstanceKey,activity,type,state,start,end", {"a,process,ACTIVE", "b,task,ACTIVE"}),
                    "7=a,b");
    expect_in_order(history("processInstanceKey,activity,lifecycle,state,start,end",
                            {"a,start,ACTIVE", "a,start,COMPLETED", "a,complete,COMPLETED"}),
                    "7=a");
}

TEST(Engines, HeadersMayHavePrefixesAndAnUnknownOutcomeIsRefused) {
    expect_in_order(
        history("case,activity,_source.value.bpmnElementType,_source.intent,x,time",
                {"p,PROCESS,ELEMENT_COMPLETED", "a,USER_TASK,ELEMENT_ACTIVATED", "a,USER_TASK,ELEMENT_COMPLETED"}),
        "7=a");
    expect_in_order(history("case,activity,x,data.deleteReason,start,end", {"a,,", "x,,deleted"}), "7=a");
    EXPECT_THAT(log_refusal(history(camunda_7, {"a,userTask,4", "b,userTask,9"})),
                mentions("f:3: ", "'9', which Camunda 7 does not write"));
}

const std::string periods =
    "\n1,a,2024-03-13 09:00,2024-03-13 10:00\n1,b,2024-03-13 10:00,\n"
    "2,a,2024-03-14 09:00,2024-03-14 10:00\n2,b,2024-03-14 10:00,\n";

TEST(States, LastOneWithNoEndCounts) {
    for (const std::string header : {"State", "New Status", "value", "Stage"}) {
        expect_in_order(fmt::format("case,{},start,end{}", header, periods), "1=a,b 2=a,b",
                        {.activity_column = header});
    }
    expect_in_order(
        "case,state,start,end\n1,a,2024-03-13 13:00,2024-03-13 14:00\n1,c,2024-03-13 14:00,\n1,b,2024-03-13 "
        "14:00,2024-03-13 14:00\n",
        "1=a,b,c", {.activity_column = "state"});
    const std::string vague = "case,activity,start,end" + periods;
    EXPECT_THAT(log_refusal(vague), mentions("periods in states", "--timestamp-column 'start'"));
    expect_in_order(vague, "1=a,b 2=a,b", {.timestamp_column = "start"});
    expect_in_order(vague, "1=a 2=a", {.timestamp_column = "end"});
    expect_in_order("case,activity,Start Timestamp,Complete Timestamp" + periods, "1=a 2=a");
}

TEST(States, TheOneThatARowLeavesIsNoLifecycle) {
    for (const std::string header : {"From", "Old Value", "x"}) {
        expect_in_order("case," + header + ",activity\nk,Open,In Progress\nk,In Progress,Done\nk,Done,Done\n",
                        "k=In Progress,Done,Done");
    }
}

TEST(FreeLifecycles, AreTakenIfTheirWordsAreStandardAndElseAskedAbout) {
    expect_in_order("case,activity,registration_type\nk,a,start\nk,b,Started\nk,a,complete\nk,b,Completed\nk,c,NA\n",
                    "k=a,b,c");
    for (const std::string rows : {"k,a,In Progress\nk,a,Done\n", "k,x,Cancelled\nk,a,Completed\n"}) {
        const std::string file = "case,activity,status\n" + rows;
        EXPECT_THAT(log_refusal(file), mentions("'status' looks like a lifecycle", "--lifecycle-column"));
        expect_in_order(file, "k=a", {.lifecycle_column = "status"});
        EXPECT_EQ(parse_log(file, "f", {.lifecycle_column = "none"}).variants[0].size(), 2U);
    }
    EXPECT_THAT(log_refusal("case,activity,status\nk,a,Assigned\nk,b,Started\nk,b,Completed\n"),
                mentions("looks like a lifecycle"));
    expect_in_order("case,activity,status\nk,a,Started\nk,b,Started\nk,c,Completed\nm,a,Cancelled\n", "k=a,b,c m=a");
}

}  // namespace
}  // namespace blindfit::testing
