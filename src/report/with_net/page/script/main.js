// Draws the report. The build joins these modules into the page's one script.
import { drawBreakdowns } from "./breakdowns.js";
import { isTracked } from "./data.js";
import { byId } from "./dom.js";
import { drawEvidence } from "./evidence.js";
import { drawListing } from "./listing.js";
import { drawNet } from "./net.js";
import { drawOrders } from "./orders.js";
import { drawOverview } from "./overview.js";

drawOverview();
drawBreakdowns();
if (isTracked) {
  drawOrders();
}
drawListing();
drawNet();
drawEvidence();
byId("report").hidden = false;
