#include "cli/check/model_source.hpp"
#include "cli/options.hpp"
#include "cli/shell/signals.hpp"
#include "local/local_model.hpp"

namespace blindfit::cli {
namespace {

class LocalModelSource final : public ModelSource {
public:
    LocalModelSource(const Arguments& arguments, EngineKind kind, const CompileOptions& options, const Console& console)
        : console_(console),
          lifecycle_chosen_(arguments.has("--lifecycle")),
          model_(load_model(*arguments.text("--model"), arguments, console), kind, options),
          told_(model_.notes().size()) {}

    void adjust(LogOptions& options) override {
        if (!lifecycle_chosen_) {
            model_.suit(options);
            tell_new_notes();
        }
    }

    ModelDescription description() override {
        const StopAtOnce impatient;
        ModelDescription description = model_.description();
        tell_new_notes();
        return description;
    }

    [[nodiscard]] bool has_net() const override { return model_.has_figures(); }

    const Engine& engine(const Check& /*check*/) override { return model_.engine(); }

    void before_run(const Check& check) override { check.require_shared_labels(); }

    void complete(SavedResult& saved, bool wants_net) override {
        const StopAtOnce impatient;
        model_.complete(saved, wants_net);
    }

private:
    void tell_new_notes() {
        for (; told_ < model_.notes().size(); ++told_) {
            console_.tell({model_.notes()[told_]});
        }
    }

    Console console_;
    bool lifecycle_chosen_;
    LocalModel model_;
    std::size_t told_;
};

}  // namespace

std::unique_ptr<ModelSource> local_model_source(const Arguments& arguments, EngineKind engine, const Console& console) {
    return std::make_unique<LocalModelSource>(arguments, engine, compile_options_from(arguments), console);
}

}  // namespace blindfit::cli
