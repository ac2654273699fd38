import { workerData } from "node:worker_threads";
import { type ProposalBoard, Proposer } from "../../segment/nested/proposals.js";

new Proposer(workerData as ProposalBoard).serve();
