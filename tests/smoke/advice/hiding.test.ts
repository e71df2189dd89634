import { adviceTest } from "./follow_advice.ts";
import { HIDING } from "./sites/all.ts";

adviceTest("the printed fix keeps hidden what has leaked", HIDING);
