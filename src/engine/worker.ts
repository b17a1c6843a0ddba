// First, since the compiler takes hold of `node:fs` as it loads.
import "./record-reads";
import { serve } from "./serve";

serve();
