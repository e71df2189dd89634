import { adviceTest } from "./follow_advice.ts";
import { PUBLISHING } from "./sites/all.ts";

adviceTest("the printed fix mends what is published", PUBLISHING);
