#include "rpc/server/setup/authority.hpp"

#include "fixtures.hpp"

namespace blindfit::rpc {
namespace {

class OwnAuthority : public ::testing::Test {
protected:
    [[nodiscard]] std::string doubt(const std::string& certificate, const std::string& host) const {
        return why_untrusted(certificate, authority_.certificate, host).value_or("none").text;
    }

    std::vector<std::string> hosts_ = with_loopback({"models.example.org", "192.0.2.7"});
    Identity authority_ = make_authority(hosts_);
    std::string key_ = make_key();
};

TEST_F(OwnAuthority, VouchesForItsHostsAndForNoOtherName) {
    const std::string certificate = issue_certificate(authority_, key_, hosts_);
    EXPECT_EQ(hosts_of(certificate), hosts_);
    for (const std::string& host : hosts_) {
        EXPECT_EQ(doubt(certificate, host), "none");
    }
    EXPECT_FALSE(vouches_for(authority_.certificate, issue_certificate(authority_, key_, {"bank.example.org"})));
}

TEST_F(OwnAuthority, EachDoubtIsNamed) {
    EXPECT_THAT(doubt(issue_certificate(authority_, key_, hosts_, -2), "localhost"), HasSubstr("expired on 20"));
    EXPECT_THAT(doubt(issue_certificate(authority_, key_, hosts_), "other.example.org"),
                HasSubstr("is for 'models.example.org'"));
    EXPECT_THAT(doubt(issue_certificate(make_authority(hosts_), key_, hosts_), "localhost"), HasSubstr("vouches for"));
}

}  // namespace
}  // namespace blindfit::rpc
