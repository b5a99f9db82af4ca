#include "rpc/server/ledger/ledger.hpp"

#include <atomic>
#include <filesystem>
#include <thread>

#include "fixtures.hpp"
#include "rpc/common/status.hpp"
#include "rpc/server/ledger/ledger_file.hpp"

namespace blindfit::rpc {
namespace {

class LedgerFile : public ::testing::Test {
protected:
    LedgerFile() {
        create_ledger(path_);
        Ledger(path_).add("acme", token_, {"ward"}, Quota{10});
    }

    Status status_of_reserving(Ledger& ledger, std::int64_t lanes, const std::string& model = "ward") const {
        try {
            const Ledger::Reservation reservation(ledger, {"acme", {token_}}, model, lanes);
            return Status::ok;
        } catch (const CallError& error) {
            return error.status();
        }
    }

    ScratchFolder folder_;
    std::string path_ = folder_.path("ledger.db");
    Credential token_ = Credential::of_token("secret");
};

TEST_F(LedgerFile, Version1StaysReadable) {
    write_file(path_, sample("ledger-1.db"));
    Ledger ledger(path_);
    const std::vector<Account> accounts = ledger.accounts();
    ASSERT_EQ(accounts.size(), 3U);
    const Account acme = ledger.authenticate(Credential::of_token("sample")).value();
    EXPECT_EQ(acme.name, "acme");
    EXPECT_EQ(acme.models, (std::vector<std::string>{"ward", "clinic"}));
    EXPECT_EQ(acme.lanes_left(), 96);
    EXPECT_EQ(acme.reserved, 0);  // The file holds a reservation by a server that was killed.
    EXPECT_EQ(accounts[1].credentials.at(0).kind(), "certificate");
    EXPECT_EQ(accounts[1].quota, std::nullopt);
    EXPECT_TRUE(accounts[2].credentials.empty());
    Ledger::Reservation(ledger, acme, "clinic", 16).spend();
    EXPECT_EQ(ledger.accounts()[0].spent, 20);
    const std::vector<Usage> usage = ledger.usage();
    EXPECT_EQ(std::tuple(usage.front().month, usage.front().client, usage.front().lanes), std::tuple("", "acme", 4));
    EXPECT_EQ(std::tuple(usage.back().model, usage.back().batches, usage.back().lanes), std::tuple("clinic", 1, 16));
}

TEST_F(LedgerFile, ABookingHoldsTheLanesOfAWholeCheckUntilItExpiresAndCanBeTakenUpAgain) {
    Ledger ledger(path_);
    const Account acme{"acme", {token_}, {}, Quota{10}};
    const auto run_batch = [&](const std::string& check) {
        try {
            Ledger::Reservation(ledger, acme, "ward", 2, {check, 8}).spend();
            return Status::ok;
        } catch (const CallError& error) {
            return error.status();
        }
    };
    EXPECT_EQ(run_batch("first"), Status::ok);
    EXPECT_EQ(ledger.accounts()[0].reserved, 6);
    EXPECT_EQ(run_batch("second"), Status::busy);
    EXPECT_EQ(status_of_reserving(ledger, 4), Status::busy);
    EXPECT_EQ(status_of_reserving(ledger, 2), Status::ok);
    Database(path_).run("UPDATE bookings SET expires = expires - 60");
    EXPECT_EQ(ledger.accounts()[0].reserved, 0);
    EXPECT_EQ(run_batch("first"), Status::ok);
    EXPECT_EQ(ledger.accounts()[0].reserved, 4);
    EXPECT_EQ(run_batch("second"), Status::over_limit);
}

TEST_F(LedgerFile, Version2StaysReadable) {
    write_file(path_, sample("ledger-2.db"));
    Ledger ledger(path_);
    const Account acme = ledger.accounts().at(0);
    EXPECT_EQ(acme.quota, (Quota{100, true}));
    EXPECT_EQ(acme.credentials.size(), 2U);
    const Usage usage = ledger.usage().at(0);
    EXPECT_EQ(std::tuple(usage.month, usage.client, usage.model, usage.batches, usage.lanes),
              std::tuple("2026-12", "acme", "orders", 2, 32));
}

TEST_F(LedgerFile, OnlyAMonthlyQuotaRenews) {
    Ledger ledger(path_);
    Ledger::Reservation(ledger, {"acme", {token_}}, "ward", 8).spend();
    Database(path_).run("UPDATE usage SET month = '2020-01'");
    EXPECT_EQ(status_of_reserving(ledger, 4), Status::over_limit);
    ledger.set_quota("acme", Quota{10, true});
    Ledger::Reservation(ledger, {"acme", {token_}}, "ward", 8).spend();
    EXPECT_EQ(status_of_reserving(ledger, 4), Status::over_limit);
    EXPECT_EQ(ledger.accounts()[0].spent, 8);
    ledger.set_quota("acme", Quota{20});
    EXPECT_EQ(ledger.accounts()[0].spent, 16);
}

TEST_F(LedgerFile, OlderCredentialsHoldUntilTheyAreRevokedAndNeverReturn) {
    Ledger ledger(path_);
    const Credential second = Credential::of_token("second");
    ledger.rotate("acme", second);
    EXPECT_TRUE(ledger.authenticate(token_) && ledger.authenticate(second));
    EXPECT_EQ(ledger.revoke_older("acme"), 1U);
    EXPECT_TRUE(!ledger.authenticate(token_) && ledger.authenticate(second));
    error_of(ErrorCode::invalid_usage, [&] { ledger.rotate("acme", token_); });

    ledger.rotate("acme", Credential::of_token("third"));
    ledger.revoke("acme");
    EXPECT_FALSE(ledger.authenticate(second));
    error_of(ErrorCode::invalid_usage, [&] { ledger.rotate("acme", Credential::of_token("fourth")); });
    ledger.add("acme", Credential::of_token("fourth"), {}, std::nullopt);
    EXPECT_EQ(ledger.accounts()[0].credentials.size(), 1U);
}

TEST_F(LedgerFile, OtherFilesAndVersionsAreRefusedAndLeftAlone) {
    error_of(ErrorCode::io, [&] { create_ledger(path_); });
    Database(path_).run("PRAGMA user_version = 4");
    EXPECT_THAT(error_of(ErrorCode::invalid_file, [&] { return Ledger(path_); }), HasSubstr("version 4"));
    for (const std::string& content : {std::string(), std::string(5000, 'x')}) {
        write_file(path_, content);
        EXPECT_THAT(error_of(ErrorCode::invalid_file, [&] { return Ledger(path_); }), HasSubstr(path_));
        EXPECT_EQ(read_file(path_, 5000), content);
    }
    // A new, empty ledger would forget what was spent.
    error_of(ErrorCode::io, [&] { return Ledger(folder_.path("missing.db")); });
    EXPECT_FALSE(std::filesystem::exists(folder_.path("missing.db")));
}

TEST_F(LedgerFile, ReservedLanesReturnUnlessSpent) {
    Ledger ledger(path_);
    Ledger replica(path_);
    const Account acme = ledger.authenticate(token_).value();
    {
        const Ledger::Reservation held(ledger, acme, "ward", 8);
        EXPECT_EQ(status_of_reserving(replica, 2), Status::ok);
        EXPECT_EQ(status_of_reserving(replica, 4), Status::busy);
    }
    Ledger::Reservation spent(ledger, acme, "ward", 8);
    spent.spend();
    spent.spend();
    EXPECT_EQ(status_of_reserving(replica, 2), Status::ok);
    EXPECT_EQ(status_of_reserving(replica, 4), Status::over_limit);
    EXPECT_EQ(status_of_reserving(replica, 1, "clinic"), Status::not_allowed);
}

TEST_F(LedgerFile, RacingReplicasNeverOverspend) {
    std::atomic<int> served = 0;
    const auto spend_all = [&] {
        Ledger ledger(path_);
        for (int attempt = 0; attempt < 4; ++attempt) {
            try {
                Ledger::Reservation(ledger, {"acme", {token_}}, "ward", 1).spend();
                ++served;
            } catch (const CallError&) {
                return;
            }
        }
    };
    {
        const std::array replicas{std::jthread(spend_all), std::jthread(spend_all), std::jthread(spend_all),
                                  std::jthread(spend_all)};
    }
    EXPECT_EQ(served, 10);
    EXPECT_EQ(Ledger(path_).accounts()[0].spent, 10);
}

TEST_F(LedgerFile, ANewCredentialKeepsWhatWasSpent) {
    Ledger ledger(path_);
    Ledger::Reservation(ledger, {"acme", {token_}}, "ward", 4).spend();
    ledger.revoke("acme");
    error_of(ErrorCode::invalid_usage, [&] { ledger.add("other", token_, {}, std::nullopt); });
    ledger.add("acme", Credential::of_token("new"), {}, Quota{10});
    EXPECT_FALSE(ledger.authenticate(token_));
    EXPECT_EQ(ledger.authenticate(Credential::of_token("new")).value().lanes_left(), 6);
}

}  // namespace
}  // namespace blindfit::rpc
