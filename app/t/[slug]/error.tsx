"use client";

export { ErrorCard as default } from "@/components/shell/error-card";
