#include <fmt/format.h>

#include <array>

#include "model/bpmn/drawn.hpp"

namespace blindfit::testing::drawn {
namespace {

std::string definition_xml(const Node& node) {
    switch (node.definition) {
        case Definition::none:
            return "";
        case Definition::signal:
            return "<signalEventDefinition/>";
        case Definition::one_timer:
            return "<timerEventDefinition><timeDuration>P1D</timeDuration></timerEventDefinition>";
        case Definition::terminate:
            return "<terminateEventDefinition/>";
        default:
            const std::string word = node.definition == Definition::error ? "error" : "escalation";
            return fmt::format("<{}EventDefinition {}/>", word,
                               node.code == 0 ? "" : fmt::format("{0}Ref='{0}{1}'", word, node.code));
    }
}

std::string marker_xml(const Node& node) {
    if (node.fewest == 1 && node.most == 1) {
        return "";
    }
    if (node.fewest != node.most && !node.is_parallel) {
        return fmt::format("<standardLoopCharacteristics testBefore='{}' {}/>", node.fewest == 0,
                           node.most == 0 ? "" : fmt::format("loopMaximum='{}'", node.most));
    }
    return fmt::format("<multiInstanceLoopCharacteristics isSequential='{}'>{}</multiInstanceLoopCharacteristics>",
                       !node.is_parallel,
                       node.most == 0 ? "" : fmt::format("<loopCardinality>{}</loopCardinality>", node.most));
}

class XmlWriter {
public:
    explicit XmlWriter(const Diagram& diagram) : diagram_(diagram), ends_(diagram.messages) {}

    std::string write() {
        for (const int pool : diagram_.pools) {
            add_process(pool);
        }
        std::string text = "<definitions>";
        for (const int code : {1, 2}) {
            text += fmt::format("<error id='error{0}' errorCode='{0}'/>", code);
            text += fmt::format("<escalation id='escalation{0}' escalationCode='{0}'/>", code);
        }
        text += "<collaboration>";
        for (const std::string& ends : ends_) {
            text += "<messageFlow" + ends + "/>";
        }
        return text + "</collaboration>\n" + processes_ + "</definitions>";
    }

private:
    void add_process(int process) {
        const std::string content = content_of(process);
        processes_ += fmt::format("<process id='p{}'>\n{}</process>\n", process, content);
    }

    std::string content_of(int p) {
        const Process& process = diagram_.processes[p];
        std::vector<std::string> defaults(process.nodes.size());
        std::string flows;
        for (std::size_t f = 0; f < process.flows.size(); ++f) {
            const Flow& flow = process.flows[f];
            flows += fmt::format(
                "<sequenceFlow id='f{0}_{1}' sourceRef='n{0}_{2}' targetRef='n{0}_{3}'>{4}"
                "</sequenceFlow>\n",
                p, f, flow.from, flow.to,
                flow.condition == Condition::some ? "<conditionExpression>x</conditionExpression>" : "");
            if (flow.condition == Condition::otherwise) {
                defaults[flow.from] = fmt::format(" default='f{}_{}'", p, f);
            }
        }
        std::string nodes;
        for (std::size_t n = 0; n < process.nodes.size(); ++n) {
            nodes += node_xml(p, process.nodes[n], fmt::format("n{}_{}", p, n), defaults[n]);
        }
        return nodes + flows;
    }

    std::string node_xml(int process, const Node& node, const std::string& id, std::string attributes) {
        constexpr std::array tags{"task",           "subProcess",       "subProcess",
                                  "startEvent",     "endEvent",         "intermediateThrowEvent",
                                  "boundaryEvent",  "exclusiveGateway", "inclusiveGateway",
                                  "parallelGateway"};
        std::string inside = definition_xml(node) + marker_xml(node);
        if (node.is_call) {
            attributes += fmt::format(" calledElement='p{}'", node.content);
            add_process(node.content);
        } else if (node.content != absent) {
            inside += "\n" + content_of(node.content);
        }
        if (node.type == Type::event_subprocess) {
            attributes += " triggeredByEvent='true'";
        } else if (node.type == Type::boundary) {
            attributes +=
                fmt::format(" attachedToRef='n{}_{}' cancelActivity='{}'", process, node.attached_to, node.interrupts);
        } else if (node.type == Type::start) {
            attributes += fmt::format(" isInterrupting='{}'", node.interrupts);
        }
        if (node.sends != absent) {
            ends_[node.sends] += " sourceRef='" + id + "'";
        }
        if (node.receives != absent) {
            ends_[node.receives] += " targetRef='" + id + "'";
        }
        return fmt::format("<{0} id='{1}' name='{2}'{3}>{4}</{0}>\n",
                           node.is_call ? "callActivity" : tags.at(static_cast<std::size_t>(node.type)), id, node.name,
                           attributes, inside);
    }

    const Diagram& diagram_;
    std::vector<std::string> ends_;  ///< The attributes of each message flow.
    std::string processes_;
};

}  // namespace

std::string as_xml(const Diagram& diagram) {
    return XmlWriter(diagram).write();
}

}  // namespace blindfit::testing::drawn
