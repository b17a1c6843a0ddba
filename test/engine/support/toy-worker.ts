import { serve } from "../../../src/engine/serve";
import { toyFinder } from "./toy-rules";

serve({ finders: [toyFinder] });
