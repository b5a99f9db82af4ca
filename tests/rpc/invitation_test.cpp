#include "rpc/common/invitation.hpp"

#include "fixtures.hpp"

namespace blindfit::rpc {
namespace {

TEST(InvitationFile, Version1StaysReadable) {
    const std::string text = sample("invitation-1.json");
    const Invitation invitation = parse_invitation(text, "file");
    EXPECT_EQ(std::tuple(invitation.client, invitation.server, invitation.token),
              std::tuple("acme", "localhost:7461", "sample"));
    EXPECT_THAT(invitation.models.at("orders"), ::testing::StartsWith("sha256:55525c4d"));
    EXPECT_EQ(invitation_text(invitation), text);
}

TEST(InvitationFile, EachMistakeIsNamedAndTheTokenIsNot) {
    const std::vector<std::array<std::string, 3>> mistakes{
        {R"("version": 1)", R"("version": 2)", "has version 2"},
        {"blindfit-invitation", "blindfit-server", "is not of the kind"},
        {"localhost:7461", "localhost", "is not an address"},
        {"BEGIN", "", "authority holds no certificate"},
        {"wss://localhost", "ws://models.example.org", "for loopback only"},
        {"sample", "sample sample", "token is not one word"},
        {R"(sample")", "sample", "line 9"},
        {R"("models")", R"("model")", "models is missing"}};
    for (const auto& [right, wrong, message] : mistakes) {
        std::string text = sample("invitation-1.json");
        text.replace(text.find(right), right.size(), wrong);
        EXPECT_THAT(error_of(ErrorCode::invalid_file, [&] { return parse_invitation(text, "file"); }),
                    ::testing::AllOf(HasSubstr(message), ::testing::Not(HasSubstr("sample"))));
    }
}

}  // namespace
}  // namespace blindfit::rpc
