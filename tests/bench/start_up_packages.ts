// What start_up.ts times as the packages that every run needs.
import "commander";
import "css-select";
import "tinyglobby";
import "yaml";
import "zod";
