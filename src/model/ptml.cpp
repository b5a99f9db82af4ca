#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <utility>

#include "core/text.hpp"
#include "model/reading/formats.hpp"
#include "model/reading/xml.hpp"
#include "model/reduce.hpp"

// Each subtree becomes a part of the net that takes a token from one place and gives one to another. Loops and
// parallel blocks get silent steps around them; reduce() removes those that prove needless.
namespace blindfit::model {
namespace {

struct TreeNode {
    Element element;
    std::vector<std::string> children;
    bool has_parent = false;
    std::size_t uses = 0;
    bool translated = false;
};

class TreeTranslator {
public:
    TreeTranslator(const XmlFile& file, Draft& draft) : file_(file), draft_(draft) {}

    void translate(Element tree) {
        read_nodes(tree);
        // ProM puts the id first. PM4Py puts the name there, and makes it a UUID.
        const std::string name = attribute(tree, "name");
        is_from_pm4py_ = std::string_view(tree.first_attribute().name()) == "name" && name.size() == 36 &&
                         std::ranges::count(name, '-') == 4;
        const std::string root = attribute(tree, "root");
        if (find(tree, "root").has_parent) {
            file_.fail(tree, fmt::format("the root {} has a parent, as in a cycle; remove that edge", quote(root)));
        }
        pending_.push_back({root, draft_.add_place("(start)"), draft_.add_place("(end)")});
        draft_.net.places[0].initial_tokens = 1;
        draft_.net.places[1].final_tokens = 1;
        while (!pending_.empty()) {
            const Branch part = std::move(pending_.back());
            pending_.pop_back();
            const std::size_t known = pending_.size();
            add(part, nodes_.at(part.id));
            std::reverse(pending_.begin() + static_cast<std::ptrdiff_t>(known), pending_.end());
        }
        for (const auto& [id, node] : nodes_) {
            if (!node.translated && (is_task(node.element) || !node.children.empty())) {
                file_.fail(node.element, describe(node.element) +
                                             " is not below the root, being loose or on a cycle; connect or remove it");
            }
        }
        if (!nameless_.empty()) {
            draft_.warn(fmt::format("the tasks {} have no name, so they are silent", quote_some(nameless_)));
        }
    }

private:
    static bool is_task(Element element) {
        return local_name(element) == "manualTask" || local_name(element) == "automaticTask";
    }

    /// A tree that uses one leaf in several places is written with that leaf repeated, id and all.
    static bool is_same_task(Element one, Element other) {
        return is_task(one) && local_name(one) == local_name(other) &&
               attribute(one, "name") == attribute(other, "name");
    }

    TreeNode& find(Element referrer, const char* key) {
        const auto found = nodes_.find(attribute(referrer, key));
        if (found == nodes_.end()) {
            file_.fail(referrer, fmt::format("the {} {} of {} is the id of no node; correct it", key,
                                             quote(attribute(referrer, key)), describe(referrer)));
        }
        return found->second;
    }

    void read_nodes(Element tree) {
        const std::vector<Element> elements = children(tree);
        if (elements.size() > max_model_elements) {
            file_.fail(
                tree,
                fmt::format("more than {} nodes and edges, the limit; simplify or split the model", max_model_elements),
                ErrorCode::limit_exceeded);
        }
        for (const Element element : elements) {
            const bool is_node = is_task(element) || (local_name(element) != "parentsNode" && element.attribute("id"));
            if (!is_node) {
                continue;
            }
            const auto [entry, is_new] = nodes_.emplace(file_.id_of(element), TreeNode{element});
            if (!is_new && !is_same_task(element, entry->second.element)) {
                file_.fail(element, describe(element) + " has the id of an earlier node; give each its own");
            }
        }
        for (const Element edge : children(tree, "parentsNode")) {
            TreeNode& target = find(edge, "targetId");
            if (std::exchange(target.has_parent, true) && !is_task(target.element)) {
                file_.fail(edge, describe(target.element) + " has a second parent or closes a cycle; remove this edge");
            }
            find(edge, "sourceId").children.push_back(id_of_use(attribute(edge, "targetId")));
        }
    }

    /// Each further use of a leaf becomes a node of its own, so that ids in the net stay distinct.
    std::string id_of_use(const std::string& id) {
        TreeNode& node = nodes_.at(id);
        std::string own = id;
        for (bool taken = node.uses++ > 0; taken; taken = !nodes_.emplace(own, TreeNode{node.element}).second) {
            own = fmt::format("{}#{}", id, node.uses++);
        }
        return own;
    }

    void require_children(const TreeNode& node, std::size_t fewest, std::size_t most, std::string_view needs) const {
        if (node.children.size() < fewest || node.children.size() > most) {
            file_.fail(node.element, fmt::format("{} needs {} children but has {}; correct the tree",
                                                 describe(node.element), needs, node.children.size()));
        }
    }

    [[nodiscard]] const std::vector<std::string>& operands_of(const TreeNode& node) const {
        require_children(node, 1, SIZE_MAX, "one or more");
        return node.children;
    }

    void add(const Branch& part, TreeNode& node) {
        node.translated = true;
        const std::string_view kind = local_name(node.element);
        if (is_task(node.element)) {
            require_children(node, 0, 0, "no");
            add_task(part, node.element);
        } else if (kind == "xorLoop" || kind == "defLoop") {
            require_children(node, 2, SIZE_MAX, "two or more");
            add_loop(part, node.children);
        } else if (kind == "sequence") {
            add_sequence(part, operands_of(node));
        } else if (kind == "and") {
            add_parallel(part, add_branches(node));
        } else if (kind == "or") {
            add_inclusive_block(draft_, part.id, part.from, add_branches(node), part.to);
        } else if (kind == "xor" || kind == "def") {
            for (const std::string& branch : operands_of(node)) {
                pending_.push_back({branch, part.from, part.to});
            }
        } else {
            file_.fail(node.element, fmt::format("the operator {} of node {} has no exact translation to a Petri net "
                                                 "here; express it with sequence, xor, and, or and xorLoop",
                                                 quote(kind), quote(part.id)));
        }
    }

    void add_task(const Branch& part, Element task) {
        draft_.add_silent(part.id, {part.from}, {part.to});
        if (local_name(task) == "manualTask") {
            draft_.net.transitions.back().label = attribute(task, "name");
            if (normalise_label(attribute(task, "name")).empty()) {
                nameless_.push_back(part.id);
            }
        }
    }

    void add_sequence(const Branch& part, const std::vector<std::string>& steps) {
        PlaceId from = part.from;
        for (const std::string& step : steps) {
            const PlaceId to = &step == &steps.back() ? part.to : draft_.add_place(step + ":done");
            pending_.push_back({step, std::exchange(from, to), to});
        }
    }

    /// Gives each child places of its own.
    std::vector<Branch> add_branches(const TreeNode& node) {
        std::vector<Branch> branches;
        for (const std::string& id : operands_of(node)) {
            branches.push_back({id, draft_.add_place(id + ":ready"), draft_.add_place(id + ":done")});
            pending_.push_back(branches.back());
        }
        return branches;
    }

    void add_parallel(const Branch& part, const std::vector<Branch>& branches) {
        std::vector<PlaceId> starts;
        std::vector<PlaceId> ends;
        for (const Branch& branch : branches) {
            starts.push_back(branch.from);
            ends.push_back(branch.to);
        }
        draft_.add_silent(part.id + ":split", {part.from}, starts);
        draft_.add_silent(part.id + ":join", ends, {part.to});
    }

    /// The children are the body and the ways back. The last of three is the way out, but PM4Py writes only a silent
    /// one.
    void add_loop(const Branch& part, const std::vector<std::string>& parts) {
        const bool is_silent = local_name(nodes_.at(parts.back()).element) == "automaticTask";
        const bool has_exit = parts.size() == 3 && (is_silent || !is_from_pm4py_);
        if (parts.size() == 3 && !has_exit) {
            draft_.note(fmt::format(
                "PM4Py wrote this tree, so the third child of the loop {} is a way back, and no exit", quote(part.id)));
        }
        const PlaceId before = draft_.add_place(parts[0] + ":ready");
        const PlaceId after = draft_.add_place(parts[0] + ":done");
        draft_.add_silent(part.id + ":enter", {part.from}, {before});
        pending_.push_back({parts[0], before, after});
        for (const std::string& child : std::span(parts).subspan(1)) {
            pending_.push_back({child, after, has_exit && &child == &parts.back() ? part.to : before});
        }
        if (!has_exit) {
            draft_.add_silent(part.id + ":leave", {after}, {part.to});
        }
    }

    const XmlFile& file_;
    Draft& draft_;
    std::map<std::string, TreeNode> nodes_;
    std::vector<Branch> pending_;
    std::vector<std::string> nameless_;
    bool is_from_pm4py_ = false;
};

}  // namespace

void read_ptml(const XmlFile& file, const ModelOptions& options, Draft& draft) {
    const std::vector<Element> trees = children(file.root(), "processTree");
    std::vector<Candidate> candidates;
    candidates.reserve(trees.size());
    for (const Element tree : trees) {
        candidates.push_back({attribute(tree, "id"), attribute(tree, "name")});
    }
    TreeTranslator(file, draft).translate(trees[choose(draft, candidates, "process tree", options)]);
    settle_translation(draft, options);
    reduce(draft.net);
}

}  // namespace blindfit::model
