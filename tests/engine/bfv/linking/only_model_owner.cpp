#include "engine/bfv/model_owner/model_owner.hpp"

// Linked, never run.
int main() {
    blindfit::bfv::ModelOwner owner(std::make_shared<blindfit::Program>(), {}, 1);
    return static_cast<int>(owner.reply({}).size());
}
