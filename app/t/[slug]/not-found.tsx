export { NotFoundCard as default } from "@/components/shell/not-found-card";
