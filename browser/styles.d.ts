// esbuild gathers imported styles into a sheet beside the script.
declare module "*.css";
