#pragma once

// The options that the library names. src/options has their values and help, and each front end's words for them.

#include "core/message.hpp"

namespace blindfit::option {

inline constexpr Option activity_column{"--activity-column"};
inline constexpr Option activity_map{"--activity-map"};
inline constexpr Option all_pools{"--all-pools"};
inline constexpr Option allow{"--allow"};
inline constexpr Option ca{"--ca"};
inline constexpr Option case_column{"--case-column"};
inline constexpr Option certificate{"--certificate"};
inline constexpr Option checkpoint{"--checkpoint"};
inline constexpr Option classifier{"--classifier"};
inline constexpr Option config{"--config"};
inline constexpr Option counting{"--counting"};
inline constexpr Option deviations{"--deviations"};
inline constexpr Option disclose{"--disclose"};
inline constexpr Option encoding{"--encoding"};
inline constexpr Option end_activities{"--end-activities"};
inline constexpr Option engine{"--engine"};
inline constexpr Option expect_model{"--expect-model"};
inline constexpr Option final_marking{"--final-marking"};
inline constexpr Option format{"--format"};
inline constexpr Option from{"--from"};
inline constexpr Option idle_days{"--idle-days"};
inline constexpr Option ignore_activity{"--ignore-activity"};
inline constexpr Option initial_marking{"--initial-marking"};
inline constexpr Option invitation{"--invitation"};
inline constexpr Option jobs{"--jobs"};
inline constexpr Option keep_column{"--keep-column"};
inline constexpr Option key{"--key"};
inline constexpr Option lanes{"--lanes"};
inline constexpr Option lifecycle{"--lifecycle"};
inline constexpr Option lifecycle_column{"--lifecycle-column"};
inline constexpr Option listen{"--listen"};
inline constexpr Option literal_labels{"--literal-labels"};
inline constexpr Option max_events{"--max-events"};
inline constexpr Option method{"--method"};
inline constexpr Option metrics{"--metrics"};
inline constexpr Option model{"--model"};
inline constexpr Option model_name{"--model-name"};
inline constexpr Option name{"--name"};
inline constexpr Option net{"--net"};
inline constexpr Option ongoing{"--ongoing"};
inline constexpr Option order_column{"--order-column"};
inline constexpr Option pad_steps{"--pad-steps"};
inline constexpr Option public_names{"--public-names"};
inline constexpr Option publish{"--publish"};
inline constexpr Option report{"--report"};
inline constexpr Option retries{"--retries"};
inline constexpr Option reuse{"--reuse"};
inline constexpr Option salt{"--salt"};
inline constexpr Option separator{"--separator"};
inline constexpr Option server{"--server"};
inline constexpr Option shape{"--shape"};
inline constexpr Option sheet{"--sheet"};
inline constexpr Option silent{"--silent"};
inline constexpr Option skip_bad_rows{"--skip-bad-rows"};
inline constexpr Option sort_by_time{"--sort-by-time"};
inline constexpr Option timestamp_column{"--timestamp-column"};
inline constexpr Option timestamp_format{"--timestamp-format"};
inline constexpr Option to{"--to"};
inline constexpr Option token_cap{"--token-cap"};
inline constexpr Option token_file{"--token-file"};
inline constexpr Option visible_events{"--visible-events"};
inline constexpr Option web{"--web"};

}  // namespace blindfit::option
